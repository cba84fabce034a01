// A policy as it is typed, and the way from each to the other. A field's name is its path in the policy.
import * as v from 'valibot'
import { parseAmount } from '../../../../../sdk/assets/parseAmount.ts'
import { formatAmount, parseAddress } from '../../../../../sdk/chain/primitives.ts'
import { type Policy, policySchema } from '../../../policy/policySchema.ts'
import { type ReadField, readFields } from '../parts/faults.ts'

export interface LimitDraft {
  per: 'address' | 'project'
  period: 'day' | 'week' | 'month' | 'total'
  count: string
  amount: string
}

export interface TokenDraft {
  address: string
  source: 'fixed' | 'feed'
  fixed: string
  feed: string
  maxAgeSeconds: string
  inverse: boolean
  premiumPercent: string
}

export interface PolicyDraft {
  name: string
  sponsorName: string
  isPublic: boolean
  allowedOrigins: string
  freeGas: 'none' | 'all' | 'listed'
  addresses: string
  limits: LimitDraft[]
  tokens: TokenDraft[]
  prepayOnly: boolean
  creditCap: string
  contracts: 'any' | 'listed'
  allowedContracts: string
  dailyCap: string
  maxGasPrice: string
  callbackUrl: string
  callbackKey: string
  quoteSeconds: string
}

export const newLimit: LimitDraft = { per: 'address', period: 'day', count: '', amount: '' }
export const newToken: TokenDraft = {
  address: '',
  source: 'fixed',
  fixed: '',
  feed: '',
  maxAgeSeconds: '3600',
  inverse: false,
  premiumPercent: '10',
}

const gwei = 9

/** A zero is added to the likes of 1.234, which `parseAmount` would refuse as it may mean 1234. */
export function typedAmount(amount: bigint, decimals = 18): string {
  return unambiguous(formatAmount(amount, decimals))
}
const unambiguous = (text: string): string => (/^[1-9]\d{0,2}\.\d{3}$/.test(text) ? `${text}0` : text)
const typedWei = (wei: string | undefined, decimals = 18): string => (wei ? typedAmount(BigInt(wei), decimals) : '')

export function draftOf(name: string, policy: Policy): PolicyDraft {
  const { addresses, limits = [] } = policy.freeGas ?? {}
  return {
    name,
    sponsorName: policy.sponsorName ?? '',
    isPublic: policy.public,
    allowedOrigins: policy.allowedOrigins?.join('\n') ?? '',
    freeGas: Array.isArray(addresses) ? 'listed' : (addresses ?? 'none'),
    addresses: Array.isArray(addresses) ? addresses.join('\n') : '',
    limits: limits.map(({ per, period, count, wei }) => ({
      per,
      period,
      count: `${count ?? ''}`,
      amount: typedWei(wei),
    })),
    tokens: policy.tokens.map(({ address, rate, premiumPercent }) => ({
      ...newToken,
      address,
      premiumPercent: unambiguous(
        premiumPercent.toLocaleString('en', { useGrouping: false, maximumFractionDigits: 18 }),
      ),
      ...('fixed' in rate
        ? { fixed: unambiguous(rate.fixed) }
        : { source: 'feed', feed: rate.feed, maxAgeSeconds: `${rate.maxAgeSeconds}`, inverse: rate.inverse }),
    })),
    prepayOnly: policy.prepayOnly,
    creditCap: typedWei(policy.creditCapWei),
    contracts: policy.allowedContracts ? 'listed' : 'any',
    allowedContracts: policy.allowedContracts?.join('\n') ?? '',
    dailyCap: typedWei(policy.dailyCapWei),
    maxGasPrice: typedWei(policy.maxGasPriceWei, gwei),
    callbackUrl: policy.callback?.url ?? '',
    callbackKey: policy.callback?.key ?? '',
    quoteSeconds: `${policy.quoteSeconds}`,
  }
}

/** @throws FieldFaults */
export function policyOf(draft: PolicyDraft): { name: string; rules: Policy } {
  return readFields((field, faults) => {
    const name = draft.name.trim()
    if (!name) faults.name = 'Give the policy a name.'
    const parsed = v.safeParse(policySchema, rulesOf(draft, field))
    for (const issue of parsed.issues ?? []) {
      const path = v.getDotPath(issue) ?? ''
      const [, list, index] = /^(allowedOrigins)\.(\d+)$/.exec(path) ?? []
      const subject = list ? `Entry ${Number(index) + 1}` : path === 'tokens' ? 'The policy' : 'This'
      // A limit with neither has a fault of its own, beside its count.
      if (!/limits\.\d+$/.test(path)) faults[list ?? path] ??= `${subject} ${issue.message}.`
    }
    return { name, rules: parsed.output as Policy }
  })
}

function rulesOf(draft: PolicyDraft, field: ReadField): unknown {
  const optional = <Value>(name: string, text: string, parse: (text: string) => Value): Value | undefined =>
    text.trim() ? field(name, () => parse(text)) : undefined
  const wei = (name: string, text: string, decimals = 18): string | undefined =>
    optional(name, text, () => `${parseAmount(text, decimals)}`)

  function limitOf({ per, period, count, amount }: LimitDraft, index: number): unknown {
    const path = `freeGas.limits.${index}`
    field(`${path}.count`, () => (count + amount).trim() || fail('Give a number of operations, an amount, or both.'))
    return { per, period, count: optional(`${path}.count`, count, whole), wei: wei(`${path}.wei`, amount) }
  }

  function tokenOf(token: TokenDraft, index: number): unknown {
    const path = `tokens.${index}`
    const rate =
      token.source === 'fixed'
        ? { fixed: field(`${path}.rate.fixed`, () => positiveDecimal(token.fixed)) }
        : {
            feed: field(`${path}.rate.feed`, () => parseAddress(token.feed)),
            maxAgeSeconds: optional(`${path}.rate.maxAgeSeconds`, token.maxAgeSeconds, whole),
            inverse: token.inverse,
          }
    const premiumPercent = optional(`${path}.premiumPercent`, token.premiumPercent, (text) => Number(decimal(text)))
    return { address: field(`${path}.address`, () => parseAddress(token.address)), rate, premiumPercent }
  }

  const url = draft.callbackUrl.trim()
  return {
    sponsorName: draft.sponsorName.trim() || undefined,
    public: draft.isPublic,
    allowedOrigins: optional('allowedOrigins', draft.allowedOrigins, (text) =>
      entries(text).map((origin) => origin.replace(/\/$/, '')),
    ),
    freeGas:
      draft.freeGas === 'none'
        ? undefined
        : {
            addresses: draft.freeGas === 'all' ? 'all' : field('freeGas.addresses', () => addressList(draft.addresses)),
            limits: draft.limits.map(limitOf),
          },
    tokens: draft.tokens.map(tokenOf),
    prepayOnly: draft.prepayOnly,
    creditCapWei: field('creditCapWei', () => `${parseAmount(draft.creditCap, 18)}`),
    allowedContracts:
      draft.contracts === 'any' ? undefined : field('allowedContracts', () => addressList(draft.allowedContracts)),
    dailyCapWei: wei('dailyCapWei', draft.dailyCap),
    maxGasPriceWei: wei('maxGasPriceWei', draft.maxGasPrice, gwei),
    callback: url || draft.callbackKey ? { url, key: draft.callbackKey } : undefined,
    quoteSeconds: optional('quoteSeconds', draft.quoteSeconds, whole),
  }
}

function fail(message: string): never {
  throw new Error(message)
}

const entries = (text: string): string[] => text.split(/[\s,;]+/).filter(Boolean)
const decimal = (text: string): string => formatAmount(parseAmount(text, 18))
const positiveDecimal = (text: string): string =>
  decimal(text) === '0' ? fail('This must be above zero.') : decimal(text)

function whole(text: string): number {
  const typed = text.trim()
  return /^(\d+|\d{1,3}([, ]\d{3})+)$/.test(typed)
    ? Number(typed.replace(/\D/g, ''))
    : fail('This must be a whole number.')
}

function addressList(text: string): string[] {
  return entries(text).map((entry, index) => {
    try {
      return parseAddress(entry)
    } catch (error) {
      return fail(`Entry ${index + 1}: ${(error as Error).message}`)
    }
  })
}
