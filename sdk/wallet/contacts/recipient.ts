import { type Address, isSameAddress, parseAddress, zeroAddress } from '../../chain/index.ts'
import type { AccountOnChain } from '../accounts.ts'
import type { Context } from '../context.ts'
import { knownAddresses } from './knownAddresses.ts'
import { findLookAlike, type KnownAddress } from './lookAlike.ts'

export interface Recipient {
  address: Address
  /** The ENS name that it was given by. */
  name?: string
}

/** A reason to think twice before paying an address. */
export type Hazard = { type: 'lookAlike'; known: KnownAddress } | { type: 'zero' | 'self' | 'ownContract' | 'contract' }

export interface CheckedRecipient extends Recipient {
  known?: KnownAddress
  hazard?: Hazard
}

/** @throws With the cause, unless `text` is an address or an ENS name that has one. */
export async function readRecipient({ networks }: Context, chainId: number, text: string): Promise<Recipient> {
  const typed = text.trim()
  if (typed === '') throw new Error('The recipient is missing.')
  // A name can be registered that reads like an address, and lead elsewhere.
  if (/^0x[0-9a-f]{40}\./i.test(typed)) throw new Error('That is a name made to look like an address.')
  // Not a number, which is what a spreadsheet may have made of an address.
  if (typed.includes('.') && !/\s|^[\d.,]+(e\+\d+)?$/i.test(typed)) {
    return (await import('./ens.ts')).resolveName(networks, chainId, typed)
  }
  if (/^0x[0-9a-f]{40}$/i.test(typed)) return { address: parseAddress(typed) }
  const digits = /^0x[0-9a-f]*$/i.test(typed) ? `; this has ${typed.length - 2}` : ', and an ENS name has a dot'
  throw new Error(`"${typed.slice(0, 60)}" is not a recipient. An address is 0x and 40 hex digits${digits}.`)
}

/** A check of what the wallet knows of a recipient. `asset` is the contract of what it would get. */
export async function recipientCheck(
  context: Context,
  { account, chainId }: AccountOnChain,
  others: readonly KnownAddress[] = [],
): Promise<(recipient: Recipient, asset?: Address) => CheckedRecipient> {
  const all = [...(await knownAddresses(context, account, chainId)), ...others]
  const contracts = context.assets.listedOn(chainId)

  function hazardOf(address: Address, asset?: Address): Hazard | undefined {
    if (address === zeroAddress) return { type: 'zero' }
    if (isSameAddress(address, account)) return { type: 'self' }
    if (asset && isSameAddress(address, asset)) return { type: 'ownContract' }
    if (contracts.some((listed) => isSameAddress(listed.address, address))) return { type: 'contract' }
    const known = findLookAlike(address, all)
    return known && { type: 'lookAlike', known }
  }
  return (recipient, asset) => ({
    ...recipient,
    known: all.find(({ address }) => address === recipient.address),
    hazard: hazardOf(recipient.address, asset),
  })
}

export async function checkRecipient(
  context: Context,
  payer: AccountOnChain,
  text: string,
  asset?: Address,
): Promise<CheckedRecipient> {
  const [recipient, check] = await Promise.all([
    readRecipient(context, payer.chainId, text),
    recipientCheck(context, payer),
  ])
  return check(recipient, asset)
}
