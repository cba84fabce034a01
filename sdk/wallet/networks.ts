import { createNodeClient, type Network, type NodeClient } from '../chain/index.ts'
import { openRoute, type Route } from '../userop/index.ts'

/** The networks that the wallet knows. None is contacted before it is used. */
export class Networks {
  readonly all: readonly [Network, ...Network[]]
  readonly #routes = new Map<number, Route>()

  constructor(all: readonly [Network, ...Network[]]) {
    this.all = all
  }

  get default(): Network {
    return this.all[0]
  }

  get(chainId: number): Network {
    const network = this.all.find((known) => known.chainId === chainId)
    if (!network) throw new Error(`The wallet has no network with chain id ${chainId}.`)
    return network
  }

  node(chainId: number): NodeClient {
    return createNodeClient(this.get(chainId).nodeUrl)
  }

  async route(chainId: number): Promise<Route> {
    const route = this.#routes.get(chainId) ?? (await openRoute(this.get(chainId)))
    this.#routes.set(chainId, route)
    return route
  }
}
