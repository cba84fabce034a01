import { randomInt } from 'node:crypto'
import { type Ports, portSettings } from '../services/devnet/settings.ts'
import { portFault } from '../services/ports/portFault.ts'

/** A free port below the range that systems hand out, so that no connection takes it during a restart. */
export async function freePort(): Promise<number> {
  const port = randomInt(20_000, 32_000)
  return (await portFault(port)) ? freePort() : port
}

/** A free port for each of the devnet's servers, and the settings that choose them. */
export async function freePorts(): Promise<{ ports: Ports; env: Record<string, string> }> {
  const ports = {} as Ports
  const env: Record<string, string> = {}
  for (const name of Object.keys(portSettings) as (keyof Ports)[]) {
    let port = await freePort()
    while (Object.values(ports).includes(port)) port = await freePort()
    ports[name] = port
    env[portSettings[name].setting] = `${port}`
  }
  return { ports, env }
}
