import { type ReadonlySignal, signal } from '@preact/signals-core'
import { type AccountStatus, readAccount } from '../../account/index.ts'
import type { Address, Network } from '../../chain/index.ts'
import { whyUnverifiable } from '../blsSupport.ts'
import type { Context } from '../context.ts'
import type { AccountRecord } from '../storage/profile.ts'
import { awaitOwner, takeOwner } from './choices.ts'

/** What was last seen of one account on one network. */
export interface Standing {
  account: Address
  network: Network
  /** Kept through an error, so that an outage does not hide a running recovery. */
  status?: AccountStatus
  /** When `status` was read, in milliseconds since 1970. */
  readAt: number
  /** A sentence, if the account's owner is a BLS key that this network cannot check. Funds sent there would be stuck. */
  cannotSign?: string
  /** Why the latest reading failed. */
  error?: string
}

type Parts = Pick<Context, 'profile' | 'networks' | 'factories' | 'accounts' | 'keys'>

/** Reads who owns and who can recover each account on each network. It needs no secret, so it works while locked. */
export class Lookout {
  readonly #parts: Parts
  readonly #standings = signal<readonly Standing[]>([])
  readonly standings: ReadonlySignal<readonly Standing[]> = this.#standings

  constructor(parts: Parts) {
    this.#parts = parts
  }

  /** Never rejects. A network that is down shows in its standings, and holds up no other. */
  async checkAll(): Promise<void> {
    const { profile, networks } = this.#parts
    const { accounts } = profile.current.value
    await Promise.allSettled(accounts.flatMap((account) => networks.all.map((network) => this.check(account, network))))
  }

  async check(account: AccountRecord, network: Network): Promise<AccountStatus> {
    const readAt = Date.now()
    try {
      const { networks, factories, keys } = this.#parts
      const node = networks.node(network.chainId)
      const [status] = await Promise.all([
        readAccount(node, account),
        // Its failure must not hide a recovery. The factory then stays unknown until the next check.
        factories.check(node, network, account.factory).catch(() => {}),
      ])
      await this.#followOwner(status, network.chainId)
      // Nor must this one's.
      const cannotSign = await whyUnverifiable(networks, network.chainId, keys.describe(status.owner)).catch(
        () => `The wallet could not check whether a BLS key can sign on ${network.name}.`,
      )
      const reading = { status, readAt, ...(cannotSign && { cannotSign }) }
      this.#record(account.address, network, (old) => (old.readAt > readAt ? old : reading))
      return status
    } catch (error) {
      this.#record(account.address, network, (old) => ({ ...old, error: (error as Error).message }))
      throw error
    }
  }

  forget(): void {
    this.#standings.value = []
  }

  /** The owner that the user chose becomes the account's once the network shows it. */
  async #followOwner({ address, owner }: AccountStatus, chainId: number): Promise<void> {
    const { accounts } = this.#parts
    const done = accounts.find(address)?.pending.find((next) => next.chainId === chainId && next.owner === owner)
    if (!done) return
    await accounts.change(address, takeOwner(owner, { recovered: done.starter !== undefined }))
    await accounts.change(address, awaitOwner(chainId))
  }

  #record(account: Address, network: Network, change: (old: Reading) => Reading): void {
    const old = this.#standings.value.find(
      (other) => other.account === account && other.network.chainId === network.chainId,
    )
    const others = this.#standings.value.filter((other) => other !== old)
    this.#standings.value = [...others, { ...change(old ?? { readAt: 0 }), account, network }]
  }
}

type Reading = Omit<Standing, 'account' | 'network'>
