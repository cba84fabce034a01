// Between ERC-7715's permissions and the terms of one grant, both ways.

import { concat, toBeHex } from 'ethers'
import type { SessionGrant } from '../../account/sessions/readGrants.ts'
import { anyPayee, type SessionTerms, type SpendingLimit } from '../../account/sessions/terms.ts'
import { type Address, type Hex, toQuantity, zeroAddress } from '../../chain/index.ts'
import type { AccountOnChain } from '../accounts.ts'
import { feeType, functionsType } from '../methods/executionPermissions.ts'
import type { SiteGrant } from '../storage/sessions.ts'
import { type GrantOffer, isSameCap } from './offer.ts'
import type { PermissionRequest } from './requestSchema.ts'

/**
 * @param defaultFee For a request that names no fee allowance.
 * @throws With the reason, if one grant cannot mean what the permissions do.
 */
export function offerOf(requests: readonly PermissionRequest[], defaultFee: bigint): GrantOffer {
  const expiries = requests.flatMap(({ rules }) => rules.filter((rule) => rule.type === 'expiry'))
  const expiry = theOne(
    'expiry',
    expiries.map(({ data }) => data.timestamp),
  )
  if (!expiry) throw new Error('An expiry rule is required: no session key lasts for ever.')
  theOne(
    'chainId',
    requests.map(({ chainId }) => chainId),
  )
  const key = theOne(
    'to',
    requests.map(({ to }) => to),
  ) as Address
  const start =
    theOne(
      'startTime',
      requests.flatMap(({ permission }) => permission.data.startTime ?? []),
    ) ?? 0

  const permissions = requests.map(({ permission }) => permission)
  const [fee, secondFee] = permissions.filter((permission) => permission.type === feeType)
  if (secondFee) throw new Error(`A request may have one ${feeType}.`)
  const functions = permissions
    .filter((permission) => permission.type === functionsType)
    .flatMap(({ data: { target, selectors } }) => selectors.map((selector) => ({ target, selector })))
  const spendings = requests.flatMap((request, index) => spendingOf(request, `params.${index}`) ?? [])
  for (const [index, spending] of spendings.entries()) requireCompatible(spending, spendings.slice(0, index))
  const limits = spendings.flatMap(({ cap, payees }) => payees.map((payee) => ({ ...cap, payee })))

  return {
    terms: { key, start, expiry, feeAllowance: fee?.data.allowanceAmount ?? defaultFee, functions, limits },
    adjustable: {
      caps: spendings.filter(({ isAdjustmentAllowed }) => isAdjustmentAllowed).map(({ cap }) => cap),
      feeAllowance: fee?.isAdjustmentAllowed ?? true,
      expiry: [...permissions, ...expiries].every(({ isAdjustmentAllowed }) => isAdjustmentAllowed),
    },
    isFeeDefault: !fee,
    justifications: [...new Set(permissions.flatMap(({ data }) => data.justification || []))],
  }
}

/** The permissions as `terms` grant them, and the fee allowance after them if none was asked for. */
export function grantedPermissions(
  requests: readonly PermissionRequest[],
  terms: SessionTerms,
): SiteGrant['permissions'] {
  const fee = { allowanceAmount: toQuantity(terms.feeAllowance) }
  const granted = requests.map((request) => {
    const { permission } = request
    const cap = spendingOf(request, '')?.cap
    const limit = cap && terms.limits.find((other) => isSameCap(other, cap))
    const amount = limit && { [limit.periodSeconds ? 'periodAmount' : 'allowanceAmount']: toQuantity(limit.amount) }
    const data = { ...permission.data, ...(permission.type === feeType ? fee : amount) }
    return { ...permission, data, payees: request.rules.find((rule) => rule.type === 'payee')?.data.addresses }
  })
  const hasFee = granted.some(({ type }) => type === feeType)
  return hasFee ? granted : [...granted, { type: feeType, isAdjustmentAllowed: true, data: fee }]
}

/** ERC-7715's `PermissionResponse`s. There is no `delegationManager`: the key calls the account itself. */
export function responsesOf(record: SiteGrant, { key, start, expiry }: SessionGrant): object[] {
  return record.permissions.map(({ payees, data, ...permission }) => ({
    chainId: toQuantity(BigInt(record.chainId)),
    from: record.account,
    to: key,
    permission: { ...permission, data: { ...data, startTime: start } },
    rules: [
      { type: 'expiry', data: { timestamp: expiry } },
      ...(payees ? [{ type: 'payee', data: { addresses: payees } }] : []),
    ],
    context: permissionContext(record, key),
    dependencies: [],
  }))
}

/** It names a grant, and is no secret. */
export function permissionContext({ chainId, account }: AccountOnChain, key: Address): Hex {
  return concat([toBeHex(chainId, 8), account, key]) as Hex
}

interface Spending {
  cap: Omit<SpendingLimit, 'payee'>
  payees: Address[]
  isAdjustmentAllowed: boolean
}

function spendingOf({ permission, rules }: PermissionRequest, field: string): Spending | undefined {
  const [rule, secondRule] = rules.filter((other) => other.type === 'payee')
  if (secondRule) throw new Error(`${field}.rules may have one payee rule.`)
  if (permission.type === feeType || permission.type === functionsType) {
    if (rule) throw new Error(`${field}.rules has a payee rule, which Sparekey cannot enforce on ${permission.type}.`)
    return undefined
  }

  const { data, isAdjustmentAllowed } = permission
  // The account gives these two addresses meanings of their own.
  if (rule?.data.addresses.some((payee) => payee === anyPayee || payee === zeroAddress)) {
    throw new Error(`${field}.rules has a payee, 0x0…0 or 0x0…1, that cannot be paid.`)
  }
  if ('tokenAddress' in data && data.tokenAddress === zeroAddress) {
    throw new Error(`${field}.permission.data.tokenAddress is zero. Use a native-token type for the coin.`)
  }
  const token = 'tokenAddress' in data ? data.tokenAddress : zeroAddress
  const cap =
    'periodAmount' in data
      ? { token, amount: data.periodAmount, periodSeconds: data.periodDuration }
      : { token, amount: data.allowanceAmount, periodSeconds: 0 }
  const payees = rule ? [...new Set(rule.data.addresses)].sort() : [anyPayee]
  return { cap, payees: payees.length > 0 ? payees : [zeroAddress], isAdjustmentAllowed }
}

/** The account counts all spending of a token against each of its limits, so no payee has an amount of its own. */
function requireCompatible({ cap, payees }: Spending, earlier: readonly Spending[]): void {
  const name = cap.token === zeroAddress ? 'the coin' : cap.token
  for (const other of earlier.filter((spending) => spending.cap.token === cap.token)) {
    if (isSameCap(other.cap, cap)) throw new Error(`Two permissions for ${name} have the same period. Make them one.`)
    if (other.payees.join() !== payees.join()) {
      throw new Error(`Two permissions for ${name} have different payees. Ask for a key for each.`)
    }
  }
}

function theOne<Value>(field: string, values: readonly Value[]): Value | undefined {
  if (new Set(values).size > 1) throw new Error(`The permissions make one grant, so they must agree on "${field}".`)
  return values[0]
}
