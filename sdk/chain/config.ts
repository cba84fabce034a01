import * as v from 'valibot'
import * as wire from './wire.ts'

const httpUrl = v.pipe(v.string(), v.url('must be a URL'), v.regex(/^https?:/, 'must be an http or https URL'))

/** With more, one whole token would not fit in 256 bits. */
export const maxTokenDecimals = 77

export const tokenSchema = v.object({
  address: wire.address,
  name: v.string(),
  symbol: v.string(),
  decimals: v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(maxTokenDecimals)),
})
export type Token = v.InferOutput<typeof tokenSchema>

export const paymasterSettingsSchema = v.object({
  url: httpUrl,
  dialect: v.picklist(['erc7677', 'nero', 'startale']),
  apiKey: v.optional(v.string()),
  policyId: v.optional(v.string()),
  /** The paymaster's contract, for a dialect whose list of tokens does not say whom to approve. */
  spender: v.optional(wire.address),
})
export type PaymasterSettings = v.InferOutput<typeof paymasterSettingsSchema>

export const networkSchema = v.object({
  chainId: v.pipe(v.number(), v.safeInteger(), v.minValue(1)),
  name: v.string(),
  /** The symbol of the network's coin. */
  currency: v.string(),
  nodeUrl: httpUrl,
  bundlerUrl: httpUrl,
  /** Tried in turn when the node does not answer. */
  fallbackNodeUrls: v.optional(v.array(httpUrl)),
  /** Tried in turn when the bundler does not answer. */
  fallbackBundlerUrls: v.optional(v.array(httpUrl)),
  /** The EntryPoint to use, where the one that the bundler prefers will not do. */
  entryPoint: v.optional(v.picklist(['0.6', '0.7', '0.8'])),
  /** Offers other ways to pay fees than the coin. */
  paymaster: v.optional(paymasterSettingsSchema),
  /** Bundles BLS keys' operations under one signature. */
  aggregatorUrl: v.optional(httpUrl),
  /** A block explorer's home page. */
  explorerUrl: v.optional(httpUrl),
  /** The ERC-20 tokens that a wallet lists without being asked. */
  tokens: v.optional(v.array(tokenSchema)),
  /** A block from before the factory was deployed. Searches for accounts go back no further. */
  firstBlock: v.optional(v.pipe(v.number(), v.safeInteger(), v.minValue(0))),
  /** On a development node: an address that the node signs for, and that gives away test funds. */
  faucet: v.optional(wire.address),
  /** Test tokens and collections that the faucet can mint. */
  faucetAssets: v.optional(v.array(wire.address)),
})
export type Network = v.InferOutput<typeof networkSchema>

const config = v.object({
  version: v.literal(1),
  hostUrl: httpUrl,
  sampleDappUrl: httpUrl,
  /** The signer window for social login, where one is set up. */
  socialLoginUrl: v.optional(httpUrl),
  /** The first is where a new wallet starts. */
  networks: v.tupleWithRest([networkSchema], networkSchema),
})
/** The `config.json` beside the host, the extension and the sample dapp. */
export type Config = v.InferOutput<typeof config>

/** @throws If the file cannot be fetched or has a bad field, which the message names. */
export async function fetchConfig(url: string): Promise<Config> {
  const reply = await fetch(url).catch(() => undefined)
  if (!reply?.ok) throw new Error('config.json could not be loaded.')
  return parseConfig(await reply.text(), 'config.json')
}

/** @throws If a field is bad. The message names it, and `fileName`. */
export function parseConfig(json: string, fileName: string): Config {
  const parsed = v.safeParse(v.pipe(v.string(), v.parseJson(undefined, 'is not JSON'), config), json)
  if (!parsed.success) throw new Error(`In ${fileName}, ${wire.describeIssue(parsed.issues, 'the text')}.`)
  return parsed.output
}
