import { once } from 'node:events'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Config } from '../../sdk/chain/index.ts'
import { serializeConfig } from '../apps/appConfig.ts'
import type { SocialLoginSettings } from '../apps/socialLoginSettings.ts'
import { builtFolder, startApps } from '../apps/startApps.ts'
import { unpackedOrigin } from '../apps/unpackedOrigin.ts'
import type { ContractAddresses } from '../deploy/deploySparekey.ts'
import { startGasOracle } from '../gasOracle/startGasOracle.ts'
import { foundryBinary } from '../tools/foundry.ts'
import { assertInstalled } from '../tools/notInstalled.ts'
import { packageFile } from '../tools/packageFile.ts'
import { deployDevnet } from './deployDevnet.ts'
import { entryPointArtifactPath, entryPointVersions } from './deployEntryPoints.ts'
import { devnetNetwork } from './devnetNetwork.ts'
import { lockHome } from './lockHome.ts'
import { assertPortsFree, type Settings } from './settings.ts'
import { altoPath, startBundler } from './startBundler.ts'
import { startDevnetAggregator } from './startDevnetAggregator.ts'
import { deployDevnetPaymaster, startDevnetPaymaster } from './startDevnetPaymaster.ts'
import { startSavedNode } from './startSavedNode.ts'

export type RunningDevnet = {
  config: Config
  contracts: ContractAddresses
  extensionPath: string
  adminPassword: string
  gasOracleUrl: string
}

type Options = Settings & {
  /** The build's output folder. */
  dist: string
  /** Fills `dist`. Called only once the ports and the home are ours, so that a running devnet keeps its files. */
  build?(): Promise<void>
  /** Resolves with the folder to serve. Only a checkout can: the published package leaves Web3Auth out. */
  buildSocialLogin?(): Promise<string>
  signal: AbortSignal
  onReady(devnet: RunningDevnet): void
  warn(message: string): void
}

type Part = { stop(): Promise<void>; died?: Promise<Error> }

/**
 * Runs the node, the bundler, the paymaster, the aggregator, the gas oracle and the apps until `signal` aborts.
 * However it ends, all of them are stopped.
 * @throws If one cannot start, or dies.
 */
export async function runDevnet(options: Options): Promise<void> {
  const { home, ports, dist, build, signal, onReady, warn, adminPassword: password } = options
  assertToolsInstalled()
  await assertPortsFree(options)

  const parts: Part[] = []
  const aborted = signal.aborted ? Promise.resolve() : once(signal, 'abort')
  /** A start is never abandoned half way, or its process would be unknown when the others are stopped. */
  async function add<P extends Part>(starting: Promise<P>): Promise<P> {
    const part = await starting
    parts.push(part)
    signal.throwIfAborted()
    return part
  }
  function unlessOneDies<T>(work: Promise<T>): Promise<T> {
    return Promise.race([work, ...parts.flatMap(({ died }) => died?.then((error) => Promise.reject(error)) ?? [])])
  }

  try {
    await add(lockHome(home))
    await build?.()
    const extensionPath = builtFolder(dist, 'extension')
    const socialLogin = await prepareSocialLogin(options, extensionPath)
    const node = await add(startSavedNode({ home, port: ports.node, warn }))
    const { entryPoints, contracts } = await unlessOneDies(deployDevnet(node.url))
    const paymaster = await unlessOneDies(deployDevnetPaymaster(node.url))
    signal.throwIfAborted()
    const network = devnetNetwork(ports)
    const { nodeUrl, bundlerUrl } = network
    // Each takes seconds, and neither needs the other to start.
    const starting = [
      add(startDevnetPaymaster({ nodeUrl, bundlerUrl, paymaster, port: ports.paymaster, home, dist, warn, password })),
      add(startBundler({ nodeUrl, entryPoints, port: ports.bundler })),
    ] as const
    await Promise.allSettled(starting)
    const [{ adminPassword }] = await Promise.all(starting)
    // Only now: creating the paymaster's database blocks this process, and requests to the node would time out.
    await add(startDevnetAggregator({ nodeUrl, paymaster, port: ports.aggregator, home, warn }))
    const oracle = await add(startGasOracle({ nodeUrl, port: ports.gasOracle, intervalMs: 500, dist, warn }))
    const { config } = await add(startApps({ dist, ports, network, socialLogin }))
    configureExtension(extensionPath, config)
    onReady({ config, contracts, extensionPath, adminPassword, gasOracleUrl: oracle.url })
    await unlessOneDies<unknown>(aborted)
  } catch (error) {
    // Ctrl-C also reaches the build's processes, whose failure is then no news.
    if (!signal.aborted) throw error
  } finally {
    await stopInReverse(parts)
  }
}

function assertToolsInstalled(): void {
  assertInstalled([
    () => foundryBinary('anvil'),
    altoPath,
    () => packageFile('@electric-sql/pglite', 'package.json'),
    ...entryPointVersions().map((version) => () => entryPointArtifactPath(version)),
  ])
}

async function prepareSocialLogin(
  { socialLogin, buildSocialLogin }: Options,
  extensionPath: string,
): Promise<(SocialLoginSettings & { folder: string }) | undefined> {
  if (!socialLogin) return undefined
  if (!buildSocialLogin) {
    throw new Error('Social login needs npm start in a checkout of Sparekey. Here, unset SPAREKEY_WEB3AUTH_CLIENT_ID.')
  }
  const openers = [unpackedOrigin(extensionPath), ...socialLogin.openers]
  return { ...socialLogin, openers, folder: await buildSocialLogin() }
}

/** The browser loads the extension from disk, so its config cannot be served like the others. */
function configureExtension(folder: string, config: Config): void {
  const path = join(folder, 'config.json')
  const text = serializeConfig(config)
  // An installed package may be read-only, which is no obstacle on the default ports.
  if (!existsSync(path) || readFileSync(path, 'utf8') !== text) writeFileSync(path, text)
}

async function stopInReverse([first, ...later]: Part[]): Promise<void> {
  if (!first) return
  try {
    await stopInReverse(later)
  } finally {
    await first.stop()
  }
}
