import * as v from 'valibot'
import { describeIssue } from '../sdk/chain/wire.ts'

/** Each gives one login a different key. Web3Auth accepts localhost on the first only. */
export const web3AuthNetworks = ['sapphire_devnet', 'sapphire_mainnet'] as const

const config = v.object({
  clientId: v.pipe(v.string(), v.nonEmpty('is empty')),
  network: v.picklist(web3AuthNetworks),
  /** The only origins that it signs for. */
  openers: v.array(v.string()),
})
/** The `config.json` beside the social login page. */
export type SocialLoginConfig = v.InferOutput<typeof config>

/** @throws If the file cannot be fetched or has a bad field, which the message names. */
export async function fetchSocialLoginConfig(): Promise<SocialLoginConfig> {
  const reply = await fetch('config.json').catch(() => undefined)
  if (!reply?.ok) throw new Error('config.json could not be loaded.')
  const parsed = v.safeParse(v.pipe(v.string(), v.parseJson(undefined, 'is not JSON'), config), await reply.text())
  if (!parsed.success) throw new Error(`In config.json, ${describeIssue(parsed.issues, 'the text')}.`)
  return parsed.output
}
