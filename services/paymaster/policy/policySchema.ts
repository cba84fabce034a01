// A policy is plain JSON before and after parsing, so what is parsed can be stored, shown and parsed again.

import * as v from 'valibot'
import * as wire from '../../../sdk/chain/wire.ts'
import { whole } from './whole.ts'

/** An unknown field is refused: a misspelt limit would otherwise be no limit at all. */
function fields<const Entries extends v.ObjectEntries>(
  entries: Entries,
): v.StrictObjectSchema<Entries, v.ErrorMessage<v.StrictObjectIssue>> {
  return v.strictObject(entries, ({ expected }) =>
    expected === 'never' ? 'is not a known field' : 'must be an object',
  )
}

function list<Item extends v.GenericSchema>(
  item: Item,
  most: number,
): v.GenericSchema<v.InferInput<Item>[], v.InferOutput<Item>[]> {
  return v.pipe(v.array(item, 'must be a list'), v.maxLength(most, `must have at most ${most} entries`))
}

function text(most: number): v.GenericSchema<string> {
  const message = `must be text of 1 to ${most} characters on one line`
  return v.pipe(v.string(message), v.maxLength(most, message), v.regex(/^[^\p{Cc}\p{Cs}]+$/u, message))
}

function matching(isValid: (text: string) => boolean, message: string): v.GenericSchema<string> {
  return v.pipe(v.string(message), v.check(isValid, message))
}

function httpUrl(text: string): URL | undefined {
  return /^https?:\/\/[!-~]{1,2000}$/.test(text) && URL.canParse(text) ? new URL(text) : undefined
}

const wei = matching((text) => /^\d{1,30}$/.test(text), 'must be a whole number of wei in a string, such as "1000"')

const limit = v.pipe(
  fields({
    per: v.picklist(['address', 'project'], 'must be address or project'),
    period: v.picklist(['day', 'week', 'month', 'total'], 'must be day, week, month or total'),
    count: v.optional(whole(0, 1_000_000_000)),
    wei: v.optional(wei),
  }),
  v.check(({ count, wei }) => count !== undefined || wei !== undefined, 'must have a count or an amount of wei'),
)

const fixedRate = fields({
  /** Whole tokens for one coin. */
  fixed: matching(
    (text) => /^\d{1,18}(\.\d{1,18})?$/.test(text) && /[1-9]/.test(text),
    'must be a number above zero in a string, such as "2500.5"',
  ),
})

const feedRate = fields({
  /** A Chainlink-style feed of the coin's price in the token. */
  feed: wire.address,
  maxAgeSeconds: v.optional(whole(1, 7 * 86_400), 3600),
  /** The feed gives the token's price in the coin instead. */
  inverse: v.optional(v.boolean('must be true or false'), false),
})

const percent = 'must be a number from 0 to 1000'

const token = fields({
  address: wire.address,
  rate: v.lazy((rate) => (Object.hasOwn(Object(rate), 'feed') ? feedRate : fixedRate)),
  premiumPercent: v.optional(v.pipe(v.number(percent), v.minValue(0, percent), v.maxValue(1000, percent)), 0),
})

const everyone = v.literal('all', 'must be "all" or a list of addresses')
const listed = list(wire.address, 10_000)

export const policySchema = fields({
  /** What wallets call the sponsor. */
  sponsorName: v.optional(text(64)),
  /** Whether the policy's id is enough to use it, with no API key. */
  public: v.optional(v.boolean('must be true or false'), false),
  /** If given, a request without a key must come from a page of one of these origins. */
  allowedOrigins: v.optional(
    list(
      matching(
        (text) => httpUrl(text)?.origin === text || /^(chrome|moz)-extension:\/\/[a-z0-9-]{1,64}$/.test(text),
        'must be an origin with no path, such as https://dapp.example',
      ),
      100,
    ),
  ),
  /** Without it, nothing is sponsored. */
  freeGas: v.optional(
    fields({
      addresses: v.lazy((addresses) => (Array.isArray(addresses) ? listed : everyone)),
      limits: v.optional(list(limit, 16), []),
    }),
  ),
  tokens: v.optional(
    v.pipe(
      list(token, 32),
      v.check(
        (tokens) => new Set(tokens.map(({ address }) => address)).size === tokens.length,
        'must name each token once',
      ),
    ),
    [],
  ),
  /** Gives no credit: tokens are taken before the calls run. */
  prepayOnly: v.optional(v.boolean('must be true or false'), false),
  /** The most that the project's open postpaid quotes and unpaid operations may cost together. */
  creditCapWei: v.optional(wei, `${10n ** 17n}`),
  /** If given, an operation may call only these. */
  allowedContracts: v.optional(list(wire.address, 1000)),
  /** The most that this policy's operations may cost in a UTC day, however they are paid for. */
  dailyCapWei: v.optional(wei),
  /** The highest `maxFeePerGas` that is quoted. */
  maxGasPriceWei: v.optional(wei),
  /** Asked before each sponsorship is signed. */
  callback: v.optional(
    fields({
      url: matching((text) => {
        const url = httpUrl(text)
        return url?.username === '' && url.password === ''
      }, 'must be an http or https URL with no password'),
      key: text(256),
    }),
  ),
  /** How long a signed quote holds, and with it its share of the budget. */
  quoteSeconds: v.optional(whole(60, 86_400), 600),
})

export type Policy = v.InferOutput<typeof policySchema>
/** A policy as it is written, with its defaults left out. */
export type PolicyInput = v.InferInput<typeof policySchema>
export type AcceptedToken = Policy['tokens'][number]

/** @throws If a field is bad. The message names it. */
export function parsePolicy(json: unknown): Policy {
  const parsed = v.safeParse(policySchema, json, { abortEarly: true })
  if (!parsed.success) throw new Error(`In the policy, ${wire.describeIssue(parsed.issues, 'the whole')}.`)
  return parsed.output
}
