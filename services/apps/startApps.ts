import { existsSync } from 'node:fs'
import { join } from 'node:path'
import type { Config, Network } from '../../sdk/chain/index.ts'
import { appConfig, serializeConfig } from './appConfig.ts'
import { hostHeaders, sampleDappHeaders, socialLoginHeaders } from './securityHeaders.ts'
import type { SocialLoginSettings } from './socialLoginSettings.ts'
import { type StaticServer, startStaticServer } from './startStaticServer.ts'

type Options = {
  /** The build's output folder. */
  dist: string
  /** 0 for a free one. */
  ports: { host: number; dapp: number }
  network: Network
  /** Replaces fields of `config.json`. With a `sampleDappUrl`, the sample dapp is not served. */
  overrides?: Partial<Config>
  /** With the folder of its build. It signs for the host, and for `openers`. */
  socialLogin?: SocialLoginSettings & { folder: string }
}

/** Serves the host, the sample dapp and social login, each with a `config.json` that names where they really are. */
export async function startApps(options: Options): Promise<{ config: Config; stop(): Promise<void> }> {
  const { dist, network, overrides, socialLogin } = options
  const ports: Parameters<typeof appConfig>[0] = { host: options.ports.host, dapp: options.ports.dapp }
  const config = (): Config => ({ ...appConfig(ports, network), ...overrides })
  const generated = { '/config.json': () => serializeConfig(config()) }
  const hostFolder = builtFolder(dist, 'host')
  const dappFolder = overrides?.sampleDappUrl ? undefined : builtFolder(dist, 'sample-dapp')

  const servers: StaticServer[] = []
  async function serve(...settings: Parameters<typeof startStaticServer>): Promise<number> {
    const server = await startStaticServer(...settings)
    servers.push(server)
    return server.port
  }
  async function stop(): Promise<void> {
    await Promise.all(servers.map((server) => server.stop()))
  }

  try {
    ports.host = await serve({ folder: hostFolder, port: ports.host, headers: hostHeaders, generated })
    if (dappFolder) {
      const headers = sampleDappHeaders(config().hostUrl)
      ports.dapp = await serve({ folder: dappFolder, port: ports.dapp, headers, generated })
    }
    if (socialLogin) {
      const { folder, port, openers, ...login } = socialLogin
      const text = JSON.stringify({ ...login, openers: [config().hostUrl, ...openers] })
      ports.social = await serve({
        folder,
        port,
        headers: socialLoginHeaders,
        generated: { '/config.json': () => text },
      })
    }
    return { config: config(), stop }
  } catch (error) {
    await stop()
    throw error
  }
}

/** @throws If the app has not been built. */
export function builtFolder(dist: string, app: 'host' | 'sample-dapp' | 'extension'): string {
  const folder = join(dist, app)
  if (!existsSync(folder)) throw new Error(`${folder} has not been built. Run: npm run build`)
  return folder
}
