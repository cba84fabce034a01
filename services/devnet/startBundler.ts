import { devNull } from 'node:os'
import * as v from 'valibot'
import { createRpc } from '../../sdk/chain/rpc.ts'
import { type ServerProcess, startServerProcess } from '../process/startServerProcess.ts'
import { packageFile } from '../tools/packageFile.ts'
import { devnetKey } from './devnetKeys.ts'

const stalledAfterMs = 20_000

type Options = {
  nodeUrl: string
  /** Addresses, in the order that `eth_supportedEntryPoints` gives them. */
  entryPoints: string[]
  /** A free one by default. */
  port?: number
  /** Serves `debug_bundler_*`, with which any page could hold or drop operations. */
  debug?: boolean
}

/** @throws If Alto is not installed. It is GPL, so it is run and never bundled. */
export function altoPath(): string {
  return packageFile('@pimlico/alto', 'esm/cli/alto.js')
}

/** Starts Alto on loopback. */
export function startBundler({ nodeUrl, entryPoints, port = 0, debug = false }: Options): Promise<ServerProcess> {
  const flags = {
    port,
    entrypoints: entryPoints.join(','),
    'rpc-url': nodeUrl,
    'executor-private-keys': devnetKey('bundlerExecutor').privateKey,
    'utility-private-key': devnetKey('bundlerUtility').privateKey,
    // Safe mode needs a JavaScript tracer that anvil cannot run.
    'safe-mode': false,
    'enable-cors': true,
    'enable-debug-endpoints': debug,
    'min-bundle-interval': 20,
    'max-bundle-interval': 50,
    'block-time': 50,
    // By default Alto bids most of what an operation offers. Anvil suggests the last block's tip, wallets add a
    // margin to that, and so fees would grow by a third with every operation.
    'bundler-initial-commission': 100,
    'static-max-priority-fee-per-gas': 1,
    // Receipts are found in logs, and by default only in the last 2,000 blocks.
    'max-block-range': 1_000_000_000,
    'log-level': 'error',
    json: true,
  }
  // Alto waits for its own deployments by watching for new blocks. If it misses the last one, none would follow.
  const rpc = createRpc({ url: nodeUrl, role: 'node' })
  const nudge = setInterval(() => rpc('evm_mine', [], v.unknown()).catch(() => {}), stalledAfterMs)
  return startServerProcess({
    name: 'The bundler (Alto)',
    command: process.execPath,
    args: [
      ...['--no-warnings', '--import', new URL('./loopback.mjs', import.meta.url).href, altoPath()],
      ...Object.entries(flags).flatMap(([flag, value]) => [`--${flag}`, `${value}`]),
    ],
    env: altoEnvironment(),
  }).finally(() => clearInterval(nudge))
}

/** Alto obeys `.env`, `ALTO_*` and `SENTRY_DSN`. The user's are meant for other programs, and may name real services. */
function altoEnvironment(): NodeJS.ProcessEnv {
  const kept = Object.entries(process.env).filter(([name]) => !/^(ALTO|SENTRY|OTEL)_/.test(name))
  return { ...Object.fromEntries(kept), DOTENV_CONFIG_PATH: devNull }
}
