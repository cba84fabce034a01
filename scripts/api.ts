// Records the public API in docs/api.txt. With --check, fails if the record is out of date.
import { spawnSync } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { build } from '../build.ts'
import { describeCommands } from './api/describeCommands.ts'
import { describeExports } from './api/describeExports.ts'
import { describeServices } from './api/describeServices.ts'

const [recordPath, dist] = ['docs/api.txt', '.cache/api']

await build(['types', 'cli'], resolve(dist))
const commands = await describeCommands(`${dist}/cli/sparekey.js`)
const subpaths: Record<string, { types?: string }> = JSON.parse(readFileSync('package.json', 'utf8')).exports
const entries = Object.entries(subpaths).flatMap(([subpath, { types }]) =>
  types ? [[subpath.replace('.', 'sparekey'), resolve(types.replace('./dist', dist))]] : [],
)
const sections = { ...describeExports(Object.fromEntries(entries)), Commands: commands, ...describeServices() }
const record = [
  'The public API, written by `npm run api`. See releases.md for what may change.\n',
  ...Object.entries(sections).map(([title, lines]) => `## ${title}\n\n${lines.join('\n')}\n`),
].join('\n')

if (!process.argv.includes('--check')) {
  writeFileSync(recordPath, record)
} else if (readFileSync(recordPath, 'utf8') !== record) {
  writeFileSync(`${dist}/api.txt`, record)
  spawnSync('git', ['--no-pager', 'diff', '--no-index', recordPath, `${dist}/api.txt`], { stdio: 'inherit' })
  console.error(`The public API differs from ${recordPath}. If no program can break by it, run: npm run api`)
  process.exitCode = 1
}
