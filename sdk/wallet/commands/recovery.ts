import {
  type AccountOrigin,
  type FoundAccount,
  findAccounts,
  lookUpAccount,
  type Recoverer,
} from '../../account/index.ts'
import { type Address, parseAddress } from '../../chain/index.ts'
import type { KeyDescriptor } from '../../keys/index.ts'
import type { Context } from '../context.ts'
import { adoptAccount } from '../discovery.ts'
import { act, finishUnsigned } from '../recovery/actions.ts'
import { approveRecoverers, revokeRecoverer, takeOwner } from '../recovery/choices.ts'
import type { Action } from '../recovery/plan.ts'
import { whileUnlocked } from './whileUnlocked.ts'

export interface SearchStep {
  found: FoundAccount[]
  /** From 0 to 1. */
  progress: number
  /** Where to go on, unless the search is over. */
  next?: bigint
}

export interface RecoveryCommands {
  /** Asks for approval, and resolves once the action has succeeded on chain. */
  act(account: AccountOrigin, chainId: number, action: Action): Promise<void>
  /** Keeps the way to reach a key that the user has just shown. */
  rememberKey(key: KeyDescriptor): Promise<void>
  nameKey(key: Address, name: string): Promise<void>
  /** Finishes a recovery that is due, by a plain transaction that needs no key's signature. */
  finishUnsigned(account: AccountOrigin, chainId: number): Promise<void>
  /** The user has looked over recoverers that were set elsewhere, and keeps these. */
  confirmRecoverers(account: Address, recoverers: Recoverer[]): Promise<void>
  /** The user vouches for an owner that was set elsewhere. */
  confirmOwner(account: Address, owner: Address): Promise<void>
  /** Adds and selects an account that one of the wallet's keys owns, or is being recovered for. */
  addByAddress(chainId: number, address: string, follow?: boolean): Promise<void>
  /** Drops a chosen recoverer that is no longer on chain, so that no mend puts it back. */
  forgetRecoverer(account: Address, key: Address): Promise<void>
  /** Searches a few seconds' worth of blocks, down from `from` or the latest, for accounts that `key` can recover. */
  searchRecoverable(chainId: number, key: Address, from: bigint | null): Promise<SearchStep>
  /** The account at an address from a recovery kit. */
  lookUpAccount(chainId: number, address: string): Promise<FoundAccount>
}

const searchStepMs = 2000

export function recoveryCommands(context: Context): RecoveryCommands {
  const { accounts, keys, networks } = context
  const firstBlock = (chainId: number): bigint => BigInt(networks.get(chainId).firstBlock ?? 0)

  async function lookUp(chainId: number, text: string): Promise<FoundAccount> {
    const address = parseAddress(text)
    const account = await lookUpAccount(networks.node(chainId), address, firstBlock(chainId))
    if (!account)
      throw new Error(
        `There is no Sparekey account at ${address} on ${networks.get(chainId).name}. Try its other networks.`,
      )
    return account
  }

  return {
    act: whileUnlocked(context, (account, chainId, action) => act(context, account, chainId, action)),
    rememberKey: whileUnlocked(context, (key) => keys.remember(key)),
    nameKey: whileUnlocked(context, (id, name) => keys.remember(keys.describe(id), name)),
    finishUnsigned: whileUnlocked(context, (account, chainId) => finishUnsigned(context, account, chainId)),
    confirmRecoverers: whileUnlocked(context, (account, recoverers) =>
      accounts.change(account, approveRecoverers(recoverers)),
    ),
    confirmOwner: whileUnlocked(context, (account, owner) =>
      accounts.change(account, takeOwner(owner, { recovered: false })),
    ),

    searchRecoverable: whileUnlocked(context, async (chainId, key, from) => {
      const node = networks.node(chainId)
      const [fromBlock, latest] = [firstBlock(chainId), await node.blockNumber()]
      const deadline = Date.now() + searchStepMs
      const found: FoundAccount[] = []
      for await (const range of findAccounts(node, {
        role: 'recoverer',
        keys: [key],
        fromBlock,
        toBlock: from ?? latest,
      })) {
        found.push(...range.found)
        if (range.reached > fromBlock && (found.length > 0 || Date.now() > deadline)) {
          return {
            found,
            progress: Number(latest - range.reached) / Number(latest - fromBlock),
            next: range.reached - 1n,
          }
        }
      }
      return { found, progress: 1 }
    }),

    lookUpAccount: whileUnlocked(context, lookUp),
    addByAddress: whileUnlocked(context, async (chainId, text, follow = false) =>
      accounts.select(await adoptAccount(context, await lookUp(chainId, text), chainId, follow)),
    ),
    forgetRecoverer: whileUnlocked(context, (account, key) => accounts.change(account, revokeRecoverer(key))),
  }
}
