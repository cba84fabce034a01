import { resolve } from 'node:path'
import { portFault } from '../ports/portFault.ts'

export const portSettings = {
  node: { setting: 'SPAREKEY_NODE_PORT', fallback: 8545, server: 'the node' },
  bundler: { setting: 'SPAREKEY_BUNDLER_PORT', fallback: 4337, server: 'the bundler' },
  host: { setting: 'SPAREKEY_HOST_PORT', fallback: 49304, server: 'the host' },
  dapp: { setting: 'SPAREKEY_DAPP_PORT', fallback: 62091, server: 'the sample dapp' },
} as const

type PortName = keyof typeof portSettings
export type Ports = Record<PortName, number>
export type Settings = { home: string; ports: Ports }

const portNames = Object.keys(portSettings) as PortName[]

/** @throws If a setting is unusable, naming it. */
export function readSettings(env: NodeJS.ProcessEnv): Settings {
  const ports = {} as Ports
  for (const name of portNames) {
    const { setting, fallback } = portSettings[name]
    const text = env[setting]?.trim() || `${fallback}`
    const port = Number(text)
    if (!/^\d+$/.test(text) || port < 1 || port > 65_535) {
      throw new Error(`${setting} must be a port from 1 to 65535, not "${text}".`)
    }
    const twin = portNames.find((other) => ports[other] === port)
    if (twin) throw new Error(`${portSettings[twin].setting} and ${setting} are both ${port}; each needs its own port.`)
    ports[name] = port
  }
  return { home: resolve(env.SPAREKEY_HOME || '.sparekey'), ports }
}

/** @throws For the first port that cannot be used, naming it and its setting. */
export async function assertPortsFree(ports: Ports): Promise<void> {
  for (const name of portNames) {
    const fault = await portFault(ports[name])
    if (!fault) continue
    const { setting, server } = portSettings[name]
    const state = fault === 'EADDRINUSE' ? 'is in use' : `cannot be used (${fault})`
    throw new Error(`Port ${ports[name]}, for ${server}, ${state}; free it or set ${setting} to another.`)
  }
}
