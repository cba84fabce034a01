import { accountAddress, type FoundAccount, findAccounts } from '../account/index.ts'
import type { Address, Network } from '../chain/index.ts'
import { type DescriptorOf, hasBlsPrecompiles, type KeyDescriptor } from '../keys/index.ts'
import { originFor } from './accounts.ts'
import type { Context } from './context.ts'
import { awaitOwner } from './recovery/choices.ts'

/** How many unused accounts in a row end the search. */
const searchGap = 5
const maxAccounts = 100
/** Anyone can hand an account to any key, and should not be able to fill the wallet. The rest can be added by address. */
const maxInherited = 10

interface Candidate {
  key: KeyDescriptor
  index: bigint
}

/** Accounts that a wallet takes into use in turn. */
interface Series {
  nth(n: number): Candidate | Promise<Candidate>
  /** The first that has not been looked at. */
  next: number
  /** Where looking ends, unless one before it is in use. */
  end: number
}

export function phraseKeyAt({ keyring }: Context, position: number): DescriptorOf<'phrase'> {
  return { kind: 'phrase', id: keyring.keyAt(position).id, position }
}

async function blsKeyAt(context: Context, position: number): Promise<DescriptorOf<'bls'>> {
  const { id, publicKey } = await context.keyring.blsKeyAt(position)
  return { kind: 'bls', id, publicKey, source: phraseKeyAt(context, position) }
}

/** A key that was offered and never given an account is offered again, or the search would meet a gap. */
export function nextBlsKey(context: Context): Promise<DescriptorOf<'bls'>> {
  const { profile, lookout, keys } = context
  const chosen = profile.current.value.accounts.flatMap(({ owner, formerOwners, pending }) => [
    owner,
    ...formerOwners,
    ...pending.map((next) => next.owner),
  ])
  const seen = lookout.standings.value.flatMap(({ status }) => status?.owner ?? [])
  const taken = [...chosen, ...seen].map((id) => blsPositionOf(keys.describe(id)))
  let position = 0
  while (taken.includes(position)) position++
  return blsKeyAt(context, position)
}

function blsPositionOf(key: KeyDescriptor): number | undefined {
  return key.kind === 'bls' && key.source.kind === 'phrase' ? key.source.position : undefined
}

/**
 * The `n`th account of the wallet, from 0. A phrase gives each a key of its own, so that nothing on chain links
 * them. Any other key has one for each index.
 */
function nthAccount(context: Context, first: KeyDescriptor, n: number): Candidate {
  return first.kind === 'phrase' ? { key: phraseKeyAt(context, n), index: 0n } : { key: first, index: BigInt(n) }
}

/** Adds the first of `first`'s accounts that the wallet lacks. */
export async function addNextAccount(context: Context, first: KeyDescriptor): Promise<Address> {
  for (let n = 0; ; n++) {
    const { key, index } = nthAccount(context, first, n)
    if (context.accounts.find(accountAddress(originFor(key.id, index)))) continue
    return context.accounts.add(originFor(key.id, index), { key })
  }
}

/**
 * Adds `first`'s further accounts that are in use on `network`, and those that were recovered or handed to it. For a
 * phrase, those of its BLS keys too.
 */
export async function discoverAccounts(context: Context, first: KeyDescriptor, network: Network): Promise<void> {
  const { accounts, keys, networks, profile } = context
  const node = networks.node(network.chainId)
  const candidates = new Map([[first.id, first]])
  // The wallet may be removed while the search runs.
  const hasWallet = (): boolean => profile.current.value.keys.some(({ id }) => id === first.id)
  const bls: Series = { nth: async (n) => ({ key: await blsKeyAt(context, n), index: 0n }), next: 0, end: searchGap }
  let inherited = 0

  async function addUsed(series: Series): Promise<void> {
    for (; series.next < Math.min(series.end, maxAccounts) && hasWallet(); series.next++) {
      const { key, index } = await series.nth(series.next)
      candidates.set(key.id, key)
      const address = accountAddress(originFor(key.id, index))
      const [code, balance] = await Promise.all([node.getCode(address), node.getBalance(address)])
      if ((code === '0x' && balance === 0n) || !hasWallet()) continue
      series.end = series.next + 1 + searchGap
      await accounts.add(originFor(key.id, index), { key })
    }
  }

  async function addInherited(): Promise<void> {
    const search = { role: 'owner', keys: [...candidates.keys()], fromBlock: BigInt(network.firstBlock ?? 0) } as const
    for await (const { found } of findAccounts(node, search)) {
      for (const { origin, status } of found) {
        if (++inherited > maxInherited || !hasWallet()) return
        const key = (candidates.get(status.owner) ??
          candidates.get(status.recovery?.newOwner ?? status.owner)) as KeyDescriptor
        bls.end = Math.max(bls.end, (blsPositionOf(key) ?? -1) + 1 + searchGap)
        // Also for an account that is listed, such as the phrase's first after it was handed to a BLS key.
        await keys.remember(key)
        if (!accounts.find(status.address)) await adoptAccount(context, { origin, status }, network.chainId)
      }
    }
  }

  await addUsed({ nth: (n) => nthAccount(context, first, n), next: 1, end: 1 + searchGap })
  const hasBls = first.kind === 'phrase' && (await hasBlsPrecompiles(node))
  // A BLS key may own nothing but an account that was handed to it, and the next key is then in use too.
  do {
    if (hasBls) await addUsed(bls)
    await addInherited()
    candidates.clear()
  } while (hasBls && bls.next < Math.min(bls.end, maxAccounts) && hasWallet())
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
