import { drawTestFunds } from '../../chain/faucet.ts'
import type { Address } from '../../chain/index.ts'
import type { DescriptorOf, KeyDescriptor } from '../../keys/index.ts'
import { whyUnverifiable } from '../blsSupport.ts'
import type { Context } from '../context.ts'
import { addNextAccount, discoverAccounts, nextBlsKey } from '../discovery.ts'
import { whileUnlocked } from './whileUnlocked.ts'

export interface AccountCommands {
  addAccount(): Promise<void>
  /** Whether the network has the BLS precompiles and the gateway. Offer a BLS key only there. */
  canUseBls(chainId: number): Promise<boolean>
  /** The phrase's first BLS key that owns no account, for `openWithKey` or as a new owner. Nothing is stored. */
  nextBlsKey(): Promise<DescriptorOf<'bls'>>
  /** Looks on every network for accounts of the wallet's key that it does not list yet. */
  searchAccounts(): Promise<void>
  selectAccount(account: Address): Promise<void>
  renameAccount(account: Address, name: string): Promise<void>
  /** Takes an account off the wallet's list. It stays on the chain. */
  hideAccount(account: Address): Promise<void>
  selectNetwork(chainId: number): Promise<void>
  /** One that the user added. Its sites are disconnected. */
  removeNetwork(chainId: number): Promise<void>
  /** Reads every account on every network anew, and looks for reorgs. Works while locked. */
  checkAccounts(): Promise<void>
  getTestFunds(to: Address, chainId: number): Promise<void>
}

export function accountCommands(context: Context): AccountCommands {
  const { profile, accounts, approvals, networks, lookout, outbox } = context
  const firstKey = (): KeyDescriptor => profile.current.value.keys[0] as KeyDescriptor

  return {
    addAccount: whileUnlocked(context, async () => accounts.select(await addNextAccount(context, firstKey()))),
    canUseBls: async (chainId) => !(await whyUnverifiable(networks, chainId, { kind: 'bls' })),
    nextBlsKey: whileUnlocked(context, () => nextBlsKey(context)),
    searchAccounts: whileUnlocked(context, async () => {
      await Promise.all(networks.all.map((network) => discoverAccounts(context, firstKey(), network)))
    }),
    selectAccount: whileUnlocked(context, (account) => accounts.select(account)),
    renameAccount: whileUnlocked(context, (account, name) => accounts.rename(account, name)),
    hideAccount: whileUnlocked(context, (account) => accounts.remove(account)),
    selectNetwork: whileUnlocked(context, (chainId) => {
      const selectedChainId = networks.get(chainId).chainId
      return profile.update((stored) => ({ ...stored, selectedChainId }))
    }),
    removeNetwork: whileUnlocked(context, async (chainId) => {
      if (outbox.pending.value.some((entry) => entry.chainId === chainId)) {
        throw new Error('An operation is on its way there. Wait for it, or cancel it first.')
      }
      await networks.remove(chainId)
    }),
    async checkAccounts() {
      await Promise.all([lookout.checkAll(), outbox.checkAll()])
    },
    getTestFunds: whileUnlocked(context, async (to, chainId) => {
      const network = networks.get(chainId)
      await drawTestFunds(networks.node(chainId), network, to)
      const account = accounts.find(to)
      await Promise.all([account && lookout.check(account, network), approvals.refresh()])
    }),
  }
}
