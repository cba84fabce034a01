import { createNodeClient, type Network, type NodeClient } from '../chain/index.ts'
import { openRoute, type Route } from '../userop/index.ts'
import type { Profile } from './storage/profile.ts'
import type { StoredRecord } from './storage/record.ts'

/** The networks that the wallet knows. */
export class Networks {
  readonly all: readonly [Network, ...Network[]]
  readonly #routes = new Map<number, Route>()
  readonly #profile: StoredRecord<Profile>

  constructor({ all, profile }: { all: readonly [Network, ...Network[]]; profile: StoredRecord<Profile> }) {
    this.all = all
    this.#profile = profile
  }

  /** The one that the wallet shows, and that a site gets when it connects. */
  get selected(): Network {
    return this.all.find(({ chainId }) => chainId === this.#profile.current.value.selectedChainId) ?? this.all[0]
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
