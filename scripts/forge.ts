// `npm run forge -- ARGS`: forge, with its real exit code.
import { spawnSync } from 'node:child_process'
import { foundryBinary } from '../services/tools/foundry.ts'

process.exit(spawnSync(foundryBinary('forge'), process.argv.slice(2), { stdio: 'inherit' }).status ?? 1)
