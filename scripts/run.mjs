// `node scripts/run.mjs FILE [ARGS]`: installs what is missing, then runs a TypeScript file.
// It stays one process, so that signals and the exit code need no passing on.
import { resolve } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { ensureInstalled } from './install.mjs'

const root = fileURLToPath(new URL('..', import.meta.url))
ensureInstalled(root)

const file = resolve(root, process.argv[2] ?? '')
process.argv.splice(1, 2, file)
const { register } = await import('tsx/esm/api')
register()
await import(pathToFileURL(file).href)
