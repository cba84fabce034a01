import { type AccountOrigin, type FoundAccount, findAccounts, lookUpAccount } from '../../account/index.ts'
import { type Address, parseAddress } from '../../chain/index.ts'
import type { Context } from '../context.ts'
import { type Action, act } from '../recovery/actions.ts'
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
  nameKey(key: Address, name: string): Promise<void>
  /** The user has looked over the recoverers of an account that came from another owner. */
  confirmRecoverers(account: Address): Promise<void>
  /** Searches a few seconds' worth of blocks, down from `from` or the latest, for accounts that `key` can recover. */
  searchRecoverable(chainId: number, key: Address, from: bigint | null): Promise<SearchStep>
  /** The account at an address from a recovery kit. */
  lookUpAccount(chainId: number, address: string): Promise<FoundAccount>
}

const searchStepMs = 2000

export function recoveryCommands(context: Context): RecoveryCommands {
  const { accounts, keys, networks } = context
  const firstBlock = (chainId: number): bigint => BigInt(networks.get(chainId).firstBlock ?? 0)

  return {
    act: whileUnlocked(context, (account, chainId, action) => act(context, account, chainId, action)),
    nameKey: whileUnlocked(context, (id, name) => keys.remember(keys.describe(id), name)),
    confirmRecoverers: whileUnlocked(context, (account) => accounts.setUnreviewed(account, false)),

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

    lookUpAccount: whileUnlocked(context, async (chainId, text) => {
      const address = parseAddress(text)
      const account = await lookUpAccount(networks.node(chainId), address, firstBlock(chainId))
      if (!account)
        throw new Error(
          `There is no Sparekey account at ${address} on ${networks.get(chainId).name}. Try the kit's other networks.`,
        )
      return account
    }),
  }
}
