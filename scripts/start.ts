// `npm start`: `sparekey devnet`, on a fresh build.
// package.json runs it with `exec`, because dash would keep npm's signals to itself. The half after `||` is for Windows.
import { fileURLToPath } from 'node:url'
import { allTargets, build } from '../build.ts'
import { run } from '../services/cli/devnet.ts'
import { reportFailure } from '../services/cli/reportFailure.ts'
import { buildSocialLogin } from './buildSocialLogin.ts'

const dist = fileURLToPath(new URL('../dist', import.meta.url))

function buildApps(): Promise<void> {
  console.log('Building, then starting the node, the bundler and the paymaster…')
  // Declarations are the slowest target, and nothing that runs reads them.
  return build(allTargets.filter((target) => target !== 'types'))
}

await run([], { dist, build: buildApps, buildSocialLogin }).catch(reportFailure)
