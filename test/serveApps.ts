import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { serializeConfig } from '../services/apps/appConfig.ts'
import { builtFolder, startApps } from '../services/apps/startApps.ts'

export type ServedApps = {
  hostUrl: string
  sampleDappUrl: string
  /** A copy of the built extension whose `config.json` names these servers. */
  extensionPath: string
  stop(): Promise<void>
}

const dist = fileURLToPath(new URL('../dist', import.meta.url))

/** Serves the built host and sample dapp on free ports. */
export async function serveApps({
  network,
  socialLogin,
}: Pick<Parameters<typeof startApps>[0], 'network' | 'socialLogin'>): Promise<ServedApps> {
  const extension = builtFolder(dist, 'extension')
  const { config, stop } = await startApps({ dist, ports: { host: 0, dapp: 0 }, network, socialLogin })
  const extensionPath = mkdtempSync(join(tmpdir(), 'sparekey-extension-'))
  cpSync(extension, extensionPath, { recursive: true })
  writeFileSync(join(extensionPath, 'config.json'), serializeConfig(config))
  return {
    hostUrl: config.hostUrl,
    sampleDappUrl: config.sampleDappUrl,
    extensionPath,
    async stop() {
      await stop()
      rmSync(extensionPath, { recursive: true, force: true })
    },
  }
}
