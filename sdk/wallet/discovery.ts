import { accountAddress, type FoundAccount, findAccounts } from '../account/index.ts'
import type { Address, Network } from '../chain/index.ts'
import type { KeyDescriptor } from '../keys/index.ts'
import { originFor } from './accounts.ts'
import type { Context } from './context.ts'
import { awaitOwner } from './recovery/choices.ts'

/** How many unused accounts in a row end the search. */
const searchGap = 5
const maxAccounts = 100
/** Anyone can hand an account to any key, and should not be able to fill the wallet. The rest can be added by address. */
const maxInherited = 10

export function phraseKeyAt({ keyring }: Context, position: number): KeyDescriptor {
  return { kind: 'phrase', id: keyring.keyAt(position).id, position }
}

/**
 * The `n`th account of the wallet, from 0. A phrase gives each a key of its own, so that nothing on chain links
 * them. Any other key has one for each index.
 */
function nthAccount(context: Context, first: KeyDescriptor, n: number): { key: KeyDescriptor; index: bigint } {
  return first.kind === 'phrase' ? { key: phraseKeyAt(context, n), index: 0n } : { key: first, index: BigInt(n) }
}

/** Adds the first of `first`'s accounts that the wallet lacks. */
export async function addNextAccount(context: Context, first: KeyDescriptor): Promise<Address> {
  for (let n = 0; ; n++) {
    const { key, index } = nthAccount(context, first, n)
    if (context.accounts.find(accountAddress(originFor(key.id, index)))) continue
    await context.keys.remember(key)
    return context.accounts.add(originFor(key.id, index))
  }
}

/** Adds `first`'s further accounts that are in use on `network`, and those that were recovered or handed to it. */
export async function discoverAccounts(context: Context, first: KeyDescriptor, network: Network): Promise<void> {
  const { accounts, keys, networks, profile } = context
  const node = networks.node(network.chainId)
  const candidates = new Map([[first.id, first]])
  // The wallet may be removed while the search runs.
  const hasWallet = (): boolean => profile.current.value.keys.some(({ id }) => id === first.id)

  for (let n = 1, unused = 0; unused < searchGap && n < maxAccounts && hasWallet(); n++) {
    const { key, index } = nthAccount(context, first, n)
    candidates.set(key.id, key)
    const address = accountAddress(originFor(key.id, index))
    const [code, balance] = await Promise.all([node.getCode(address), node.getBalance(address)])
    unused = code === '0x' && balance === 0n ? unused + 1 : 0
    if (unused > 0 || !hasWallet()) continue
    await keys.remember(key)
    await accounts.add(originFor(key.id, index))
  }

  let inherited = 0
  const search = { role: 'owner', keys: [...candidates.keys()], fromBlock: BigInt(network.firstBlock ?? 0) } as const
  for await (const { found } of findAccounts(node, search)) {
    for (const { origin, status } of found) {
      if (++inherited > maxInherited || !hasWallet()) return
      if (accounts.find(status.address)) continue
      await keys.remember(
        (candidates.get(status.owner) ?? candidates.get(status.recovery?.newOwner ?? status.owner)) as KeyDescriptor,
      )
      await adoptAccount(context, { origin, status }, network.chainId)
    }
  }
}

/**
 * Lists an account that one of the wallet's keys owns. One that is being recovered for such a key is listed too,
 * and its recovery is taken for the user's own, unless the wallet has the owner's key and was not told to `follow`.
 */
export async function adoptAccount(
  { accounts, keys }: Context,
  { origin, status }: FoundAccount,
  chainId: number,
  follow = false,
): Promise<Address> {
  const { owner, recovery } = status
  const followed = recovery && keys.has(recovery.newOwner) && (follow || !keys.has(owner)) ? recovery : undefined
  if (!followed && !keys.has(owner))
    throw new Error(`That account belongs to ${owner}, a key that this wallet does not have.`)
  const address = await accounts.add(origin, { owner: followed?.newOwner ?? owner, previousOwner: owner })
  if (followed)
    await accounts.change(address, awaitOwner(chainId, { owner: followed.newOwner, starter: followed.starter }))
  return address
}
