import { type SocialLoginConfig, web3AuthNetworks } from '../../social-login/config.ts'

export type SocialLoginSettings = SocialLoginConfig & { port: number }

export const socialLoginPort = { setting: 'SPAREKEY_SOCIAL_PORT', fallback: 49305, server: 'social login' } as const

export const socialLoginHelp: [string, string][] = [
  ['SPAREKEY_WEB3AUTH_CLIENT_ID', 'Turns on social login (with npm start, in a checkout)'],
  ['SPAREKEY_WEB3AUTH_NETWORK', `${web3AuthNetworks.join(' or ')} (the first)`],
  ['SPAREKEY_SOCIAL_OPENERS', 'More origins that social login signs for, with commas between'],
  [socialLoginPort.setting, `The port of social login (${socialLoginPort.fallback})`],
]

/**
 * Undefined unless a client id is set.
 * @throws If a setting is unusable, naming it.
 */
export function readSocialLoginConfig(env: NodeJS.ProcessEnv): SocialLoginConfig | undefined {
  const clientId = env.SPAREKEY_WEB3AUTH_CLIENT_ID?.trim()
  if (!clientId) return undefined

  const named = env.SPAREKEY_WEB3AUTH_NETWORK?.trim() || web3AuthNetworks[0]
  const network = web3AuthNetworks.find((known) => known === named)
  if (!network) throw new Error(`SPAREKEY_WEB3AUTH_NETWORK must be ${web3AuthNetworks.join(' or ')}, not "${named}".`)

  const openers = env.SPAREKEY_SOCIAL_OPENERS?.split(/[\s,]+/).filter(Boolean) ?? []
  const bad = openers.find((origin) => !/^(https?|(chrome|moz)-extension):\/\/[a-z0-9.-]+(:\d+)?$/.test(origin))
  if (bad) throw new Error(`SPAREKEY_SOCIAL_OPENERS must list origins such as https://wallet.example, not "${bad}".`)
  return { clientId, network, openers }
}
