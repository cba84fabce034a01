import { computed } from '@preact/signals-core'
import { type Network, type NodeClient, nodeOf, type PaymasterSettings } from '../chain/index.ts'
import { createBundlerClient, type Domain, openRoute, type Route } from '../userop/index.ts'
import type { EditedEndpoints, Profile } from './storage/profile.ts'
import type { StoredRecord } from './storage/record.ts'

type NetworkList = readonly [Network, ...Network[]]

interface Clients {
  node: NodeClient
  nodeForSites: NodeClient
  route?: Promise<Route>
}

export const maxAdded = 32
/** Short, as there is always the bundler. */
const aggregatorTimeoutMs = 8000

/** The networks that the wallet knows: those of its configuration, and those that the user has added. */
export class Networks {
  /** Without the user's edits. */
  readonly configured: NetworkList
  readonly #profile: StoredRecord<Profile>
  /** By the whole network, as one may be removed and added again with other URLs. */
  readonly #clients = new Map<string, Clients>()
  readonly #edited = computed(() => {
    const { endpoints, paymasters, aggregators } = this.#profile.current.value
    const configured = this.configured.map((network) => {
      const edit = endpoints.find(({ chainId }) => chainId === network.chainId)
      return edit ? withEndpoints(network, edit) : network
    })
    return [...configured, ...this.added].map((network) => {
      const paymaster = paymasters.find(({ chainId }) => chainId === network.chainId)
      const aggregator = aggregators.find(({ chainId }) => chainId === network.chainId)
      return {
        ...network,
        ...(paymaster && { paymaster: paymaster.settings }),
        ...(aggregator && { aggregatorUrl: aggregator.url }),
      }
    })
  })

  constructor({ configured, profile }: { configured: NetworkList; profile: StoredRecord<Profile> }) {
    this.configured = configured
    this.#profile = profile
  }

  get all(): NetworkList {
    return this.#edited.value as [Network, ...Network[]]
  }

  get added(): Network[] {
    const { networks } = this.#profile.current.value
    return networks.filter(({ chainId }) => !this.configured.some((network) => network.chainId === chainId))
  }

  /** The one that the wallet shows, and that a site starts on. */
  get selected(): Network {
    return this.find(this.#profile.current.value.selectedChainId) ?? this.all[0]
  }

  find(chainId: number | undefined): Network | undefined {
    return this.all.find((known) => known.chainId === chainId)
  }

  get(chainId: number): Network {
    const network = this.find(chainId)
    if (!network) throw new Error(`The wallet has no network with chain id ${chainId}.`)
    return network
  }

  /** Leaves a network that is there already as it is. */
  add(network: Network): Promise<void> {
    return this.#profile.update((profile) => {
      if (profile.networks.some(({ chainId }) => chainId === network.chainId)) return profile
      if (profile.networks.length >= maxAdded) throw new Error(`The wallet holds at most ${maxAdded} added networks.`)
      return { ...profile, networks: [...profile.networks, network] }
    })
  }

  /** Without `endpoints`, a configured network gets its own back. */
  setEndpoints(chainId: number, endpoints: Omit<EditedEndpoints, 'chainId'> | undefined): Promise<void> {
    const edit = endpoints && { ...endpoints, chainId }
    return this.#profile.update((profile) => {
      if (this.configured.some((network) => network.chainId === chainId)) {
        const others = profile.endpoints.filter((other) => other.chainId !== chainId)
        return { ...profile, endpoints: edit ? [...others, edit] : others }
      }
      const networks = profile.networks.map((other) =>
        edit?.chainId === other.chainId ? withEndpoints(other, edit) : other,
      )
      return { ...profile, networks }
    })
  }

  /** `default` gives a configured network its own back, and leaves an added one with none. */
  setPaymaster(chainId: number, choice: PaymasterSettings | 'none' | 'default'): Promise<void> {
    return this.#profile.update((profile) => {
      const paymasters = profile.paymasters.filter((other) => other.chainId !== chainId)
      if (choice !== 'default') paymasters.push(choice === 'none' ? { chainId } : { chainId, settings: choice })
      return { ...profile, paymasters }
    })
  }

  /** As `setPaymaster`. */
  setAggregator(chainId: number, choice: { url: string } | 'none' | 'default'): Promise<void> {
    return this.#profile.update((profile) => {
      const aggregators = profile.aggregators.filter((other) => other.chainId !== chainId)
      if (choice !== 'default') aggregators.push(choice === 'none' ? { chainId } : { chainId, ...choice })
      return { ...profile, aggregators }
    })
  }

  /** Disconnects the sites that are on it. */
  remove(chainId: number): Promise<void> {
    const isElsewhere = (other: { chainId: number }): boolean => other.chainId !== chainId
    return this.#profile.update((profile) => ({
      ...profile,
      networks: profile.networks.filter(isElsewhere),
      paymasters: profile.paymasters.filter(isElsewhere),
      aggregators: profile.aggregators.filter(isElsewhere),
      permissions: profile.permissions.filter(isElsewhere),
      visitors: profile.visitors.filter(isElsewhere),
    }))
  }

  node(chainId: number): NodeClient {
    return this.#clientsOf(chainId).node
  }

  /** Apart from the wallet's own, so that a site's slow read never shares a batch with them. */
  nodeForSites(chainId: number): NodeClient {
    return this.#clientsOf(chainId).nodeForSites
  }

  async route(chainId: number): Promise<Route> {
    const clients = this.#clientsOf(chainId)
    const network = this.get(chainId)
    clients.route ??= openRoute(network).then(
      (route) => ({ ...route, node: clients.node }),
      (error) => {
        clients.route = undefined
        throw error
      },
    )
    return clients.route
  }

  /** Through the network's aggregator, which has not been contacted yet. @throws If there is none. */
  sharedRoute({ chainId, version }: Domain): Route {
    const { aggregatorUrl, name } = this.get(chainId)
    if (!aggregatorUrl) throw new Error(`${name} has no aggregator any more.`)
    const bundler = createBundlerClient(aggregatorUrl, { chainId, role: 'aggregator', timeoutMs: aggregatorTimeoutMs })
    return { chainId, version, node: this.node(chainId), bundler, isShared: true }
  }

  #clientsOf(chainId: number): Clients {
    const network = this.get(chainId)
    const key = JSON.stringify(network)
    const clients = this.#clients.get(key) ?? { node: nodeOf(network, { batch: true }), nodeForSites: nodeOf(network) }
    this.#clients.set(key, clients)
    return clients
  }
}

/** What the edit leaves out is gone, also after a backup has dropped its undefined fields. */
function withEndpoints(network: Network, edit: EditedEndpoints): Network {
  return { ...network, entryPoint: undefined, explorerUrl: undefined, ...edit }
}
