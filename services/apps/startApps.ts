import { existsSync } from 'node:fs'
import { join } from 'node:path'
import type { Config, Network } from '../../sdk/chain/index.ts'
import { appConfig, serializeConfig } from './appConfig.ts'
import { hostHeaders, sampleDappHeaders } from './securityHeaders.ts'
import { startStaticServer } from './startStaticServer.ts'

type Options = {
  /** The build's output folder. */
  dist: string
  /** 0 for a free one. */
  ports: { host: number; dapp: number }
  network: Network
}

/** Serves the host and the sample dapp, each with a `config.json` that names where they really are. */
export async function startApps(options: Options): Promise<{ config: Config; stop(): Promise<void> }> {
  const { dist, network } = options
  const ports = { ...options.ports }
  const generated = { '/config.json': () => serializeConfig(appConfig(ports, network)) }
  const hostFolder = builtFolder(dist, 'host')
  const dappFolder = builtFolder(dist, 'sample-dapp')

  const host = await startStaticServer({ folder: hostFolder, port: ports.host, headers: hostHeaders, generated })
  try {
    const dapp = await startStaticServer({
      folder: dappFolder,
      port: ports.dapp,
      headers: sampleDappHeaders,
      generated,
    })
    ports.host = host.port
    ports.dapp = dapp.port
    return {
      config: appConfig(ports, network),
      async stop() {
        await Promise.all([host.stop(), dapp.stop()])
      },
    }
  } catch (error) {
    await host.stop()
    throw error
  }
}

/** @throws If the app has not been built. */
export function builtFolder(dist: string, app: 'host' | 'sample-dapp' | 'extension'): string {
  const folder = join(dist, app)
  if (!existsSync(folder)) throw new Error(`${folder} has not been built. Run: npm run build`)
  return folder
}
