import { resolve } from 'node:path'
import { readSocialLoginConfig, type SocialLoginSettings, socialLoginPort } from '../apps/socialLoginSettings.ts'
import { portFault } from '../ports/portFault.ts'

export const portSettings = {
  node: { setting: 'SPAREKEY_NODE_PORT', fallback: 8545, server: 'the node' },
  bundler: { setting: 'SPAREKEY_BUNDLER_PORT', fallback: 4337, server: 'the bundler' },
  paymaster: { setting: 'SPAREKEY_PAYMASTER_PORT', fallback: 4338, server: 'the paymaster' },
  aggregator: { setting: 'SPAREKEY_AGGREGATOR_PORT', fallback: 4339, server: 'the aggregator' },
  gasOracle: { setting: 'SPAREKEY_GAS_ORACLE_PORT', fallback: 4340, server: 'the gas oracle' },
  host: { setting: 'SPAREKEY_HOST_PORT', fallback: 49304, server: 'the host' },
  dapp: { setting: 'SPAREKEY_DAPP_PORT', fallback: 62091, server: 'the sample dapp' },
} as const

type PortSetting = { setting: string; fallback: number; server: string }
type PortName = keyof typeof portSettings
export type Ports = Record<PortName, number>
export type Settings = { home: string; ports: Ports; adminPassword?: string; socialLogin?: SocialLoginSettings }

const portNames = Object.keys(portSettings) as PortName[]

/** The folder where the devnet and the services keep their files. */
export function readHome(env: NodeJS.ProcessEnv): string {
  return resolve(env.SPAREKEY_HOME || '.sparekey')
}

/** @throws If a setting is unusable, naming it. */
export function readSettings(env: NodeJS.ProcessEnv): Settings {
  const taken = new Map<number, string>()
  function readPort({ setting, fallback }: PortSetting): number {
    const text = env[setting]?.trim() || `${fallback}`
    const port = Number(text)
    if (!/^\d+$/.test(text) || port < 1 || port > 65_535) {
      throw new Error(`${setting} must be a port from 1 to 65535, not "${text}".`)
    }
    if (taken.has(port)) throw new Error(`${taken.get(port)} and ${setting} are both ${port}; each needs its own port.`)
    taken.set(port, setting)
    return port
  }

  const ports = Object.fromEntries(portNames.map((name) => [name, readPort(portSettings[name])])) as Ports
  const login = readSocialLoginConfig(env)
  const adminPassword = env.SPAREKEY_PAYMASTER_ADMIN_PASSWORD
  return {
    home: readHome(env),
    ports,
    ...(adminPassword && { adminPassword }),
    ...(login && { socialLogin: { ...login, port: readPort(socialLoginPort) } }),
  }
}

/** @throws For the first port that cannot be used, naming it and its setting. */
export async function assertPortsFree({ ports, socialLogin }: Settings): Promise<void> {
  for (const name of portNames) await assertFree(ports[name], portSettings[name])
  if (socialLogin) await assertFree(socialLogin.port, socialLoginPort)
}

async function assertFree(port: number, { setting, server }: PortSetting): Promise<void> {
  const fault = await portFault(port)
  if (!fault) return
  const state = fault === 'EADDRINUSE' ? 'is in use' : `cannot be used (${fault})`
  throw new Error(`Port ${port}, for ${server}, ${state}; free it or set ${setting} to another.`)
}
