import type { IncomingMessage, ServerResponse } from 'node:http'
import { toQuantity } from '../../../sdk/chain/index.ts'
import { codes, Fault, RateLimited } from '../../rpc/faults.ts'
import { serveJsonRpc } from '../../rpc/serveJsonRpc.ts'
import type { Metrics } from '../metrics/createMetrics.ts'
import { Refusal } from '../policy/Refusal.ts'
import { AccessError } from '../projects/findAccess.ts'
import type { Projects } from '../projects/projects.ts'
import { type Caller, callerOf } from './callerOf.ts'
import type { Dialect, Serving } from './dialect.ts'
import { erc7677 } from './erc7677.ts'
import { nero } from './nero.ts'
import type { Quoter } from './quoter.ts'
import { createRateLimiter, type RateLimits } from './rateLimits.ts'
import { stackup } from './stackup.ts'

interface RpcOptions {
  quoter: Quoter
  projects: Projects
  metrics: Metrics
  rateLimits: RateLimits
  proxies: number
  warn(sentence: string): void
}

const service = { name: 'paymaster', upstream: 'node or bundler' }

/** ethers asks any server for its chain first. */
const network: Dialect = { eth_chainId: async (_, { quoter }) => toQuantity(BigInt(quoter.chainId)) }
export const methods = new Map(Object.entries({ ...erc7677, ...nero, ...stackup, ...network }))

export function createRpcHandler(options: RpcOptions): (request: IncomingMessage, response: ServerResponse) => void {
  const { quoter, projects, metrics, proxies, warn } = options
  const limiter = createRateLimiter(options.rateLimits)

  const authorizer =
    (caller: Caller): Serving['authorize'] =>
    async (scope, named) => {
      // A policy id in the key's place leaves the header's key in force.
      const access = await projects.findAccess(
        named.apiKey?.startsWith('pol_')
          ? { apiKey: caller.apiKey, policyId: named.apiKey }
          : { apiKey: named.apiKey || caller.apiKey, policyId: named.policyId || caller.policyId },
      )
      if (!access.scopes.includes(scope)) throw new AccessError(`The API key lacks the scope ${scope}.`)
      const { allowedOrigins } = access.policy
      if (!access.keyId && allowedOrigins && !allowedOrigins.includes(caller.origin ?? '')) {
        throw new AccessError("The request's origin is not one that this policy serves.")
      }
      await limiter.admitAccess(caller.client, access)
      return access
    }

  function record(error: unknown, name: string): void {
    if (error instanceof Refusal) metrics.countRefusal(error.kind)
    else if (error instanceof AccessError) metrics.countRefusal('access')
    else if (error instanceof RateLimited) metrics.countRefusal('rateLimit')
    else if (error instanceof Fault) metrics.countRefusal(error.code === codes.badInput ? 'input' : 'estimate')
    else {
      metrics.countRefusal('failure')
      warn(`${name} failed: ${(error as Error).message}`)
    }
  }

  async function answer(caller: Caller, name: string, params: unknown[]): Promise<unknown> {
    const method = methods.get(name)
    if (!method) throw new Fault(codes.noSuchMethod, `method must be one of ${[...methods.keys()].join(', ')}.`)
    const start = performance.now()
    try {
      await limiter.admit(caller.client)
      return await method(params, { quoter, authorize: authorizer(caller) })
    } catch (error) {
      record(error, name)
      const isRefusal = error instanceof Refusal || error instanceof AccessError
      throw isRefusal ? new Fault(codes.rejectedByPaymaster, error.message) : error
    } finally {
      metrics.observeRequest(name, (performance.now() - start) / 1000)
    }
  }

  return (request, response) => {
    const caller = callerOf(request, proxies)
    void serveJsonRpc(request, response, service, (name, params) => answer(caller, name, params))
  }
}
