import type { BaseWallet } from 'ethers'
import { type Address, createNodeClient } from '../../sdk/chain/index.ts'
import { createBundlerClient } from '../../sdk/userop/index.ts'
import { DEVNET_CHAIN_ID } from '../devnet/startNode.ts'
import { listen } from '../rpc/listen.ts'
import { createAdmin } from './admin/createAdmin.ts'
import { type Chain, checkContract, inspectChain } from './chain/inspectChain.ts'
import { type Database, type DatabaseLocation, openDatabase } from './database/index.ts'
import { type Ledger, openLedger, type RecordedOperation } from './ledger/index.ts'
import { createMetrics } from './metrics/createMetrics.ts'
import { createChainClock } from './policy/chainClock.ts'
import type { PolicyInput } from './policy/policySchema.ts'
import { createProjects, type Projects } from './projects/projects.ts'
import { createRpcHandler } from './rpc/createRpcHandler.ts'
import { createQuoter } from './rpc/quoter.ts'
import { defaultRateLimits, type RateLimits } from './rpc/rateLimits.ts'

export interface PaymasterOptions {
  nodeUrl: string
  /** Needed only by requests that ask the paymaster to estimate. */
  bundlerUrl?: string
  /** The contract. */
  paymaster: Address
  signerKey: BaseWallet
  /** Lets the admin page top up, stake and withdraw. */
  ownerKey?: BaseWallet
  database: DatabaseLocation
  /** A free one by default. */
  port?: number
  /** Loopback by default. */
  host?: string
  /** Serves requests that name no key and no policy. With `keepEdits`, what an admin made of it stays. */
  openPolicy?: { rules: PolicyInput; keepEdits?: boolean }
  admin?: { password?: string; origins?: readonly string[]; dist?: string }
  /** What a scraper of /metrics must send. Without it, only this machine is served. */
  metricsToken?: string
  rateLimits?: Partial<RateLimits>
  /** How many reverse proxies stand before the service. */
  proxies?: number
  /** The symbol of the chain's coin. */
  currency?: string
  lowBalanceWei?: bigint
  releaseMarginSeconds?: number
  /** How often the node is asked for new blocks. */
  intervalMs?: number
  warn(sentence: string): void
}

export interface RunningPaymaster extends Chain {
  url: string
  address: Address
  /** Only on the start that drew it. */
  generatedPassword?: string
  database: Database
  projects: Projects
  ledger: Ledger
  /** Finishes the requests under way, and closes the database. */
  stop(): Promise<void>
}

/** @throws If the node, the contract, a key, the database or the port will not do. The message says which. */
export async function startPaymaster(options: PaymasterOptions): Promise<RunningPaymaster> {
  const { paymaster, signerKey, ownerKey, openPolicy, warn } = options
  const { port = 0, proxies = 0, currency = 'ETH', intervalMs = 2000, lowBalanceWei, releaseMarginSeconds } = options
  const node = createNodeClient(options.nodeUrl, { timeoutMs: 10_000 })
  const roles = { signer: signerKey.address as Address, owner: ownerKey?.address as Address | undefined }
  const { chainId, versions } = await inspectChain(node, roles)
  await checkContract(node, chainId, paymaster, roles)

  const subject = { chainId: BigInt(chainId), paymaster }
  const database = await openDatabase(options.database, subject)
  try {
    const onSettled = ({ way, hash }: RecordedOperation): void => {
      if (way) return
      warn(
        `Operation ${hash} was paid for with no quote from this database. If no other signs for this contract, a signer's key has leaked: remove it with setSigner.`,
      )
    }
    const ledger = await openLedger({ ...subject, database, node, releaseMarginSeconds, onSettled })
    const projects = createProjects(database)
    if (openPolicy) await projects.seedOpenPolicy(openPolicy.rules, openPolicy)
    else if (await projects.hasOpenPolicy())
      warn('A policy is open to anyone, with no key. Close it on the admin page if that is not meant.')
    const clock = createChainClock(node, { jumps: chainId === DEVNET_CHAIN_ID })
    await clock.sync()

    const shared = { chainId, versions, paymaster, currency, lowBalanceWei, node, database, ledger, projects }
    const metrics = createMetrics({ ...shared, token: options.metricsToken, proxies })
    const admin = await createAdmin({ ...shared, ...options.admin, ownerKey, proxies, log: warn })
    const quoter = createQuoter({
      ...shared,
      bundler: options.bundlerUrl ? createBundlerClient(options.bundlerUrl, { chainId }) : undefined,
      signer: signerKey.signingKey,
      clock,
      onSigned: metrics.countQuote,
    })
    const rateLimits = { ...defaultRateLimits, ...options.rateLimits }
    const serveRpc = createRpcHandler({ quoter, projects, metrics, rateLimits, proxies, warn })
    const listener = await listen(port, options.host, (request, response) => {
      if (!admin.handle(request, response) && !metrics.handle(request, response)) serveRpc(request, response)
    })
    // Last, or a start that fails on its port would keep a password that nobody has seen.
    const generatedPassword = await admin.drawPassword().catch(async (error: unknown) => {
      await listener.stop()
      throw error
    })

    const stopping = new AbortController()
    const following = ledger.follow({ intervalMs, signal: stopping.signal, warn })
    // The follower tells of a node that does not answer.
    const syncing = setInterval(() => clock.sync().catch(() => {}), Math.max(intervalMs, 1000))
    let stopped: Promise<void> | undefined
    async function stop(): Promise<void> {
      clearInterval(syncing)
      stopping.abort()
      await Promise.all([listener.stop(), following])
      await database.close()
    }
    return {
      url: listener.url,
      address: paymaster,
      chainId,
      versions,
      generatedPassword,
      database,
      projects,
      ledger,
      stop: () => (stopped ??= stop()),
    }
  } catch (error) {
    await database.close()
    throw error
  }
}
