import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { strFromU8, unzipSync } from 'fflate'
import { expect, onTestFinished, test, vi } from 'vitest'
import { build } from '../build.ts'
import { temporaryFolder } from '../test/temporaryFolder.ts'

async function buildZips(): Promise<Buffer[]> {
  const dist = temporaryFolder()
  await build(['extension'], dist)
  return ['chrome', 'firefox'].map((store) => readFileSync(join(dist, `stores/sparekey-${store}.zip`)))
}

test("each store's zip has its own manifest, and the same bytes whenever and wherever it is built", async () => {
  const first = await buildZips()
  onTestFinished(() => {
    vi.unstubAllEnvs()
    vi.useRealTimers()
  })
  vi.stubEnv('TZ', 'Pacific/Auckland').stubEnv('SPAREKEY_HOST_PORT', '20001').setSystemTime('2040-06-01')
  const second = await buildZips()
  expect(second.map((zip, at) => zip.equals(first[at]))).toEqual([true, true])

  const [chrome, firefox] = first.map((zip) => {
    const files = unzipSync(zip)
    const manifest = JSON.parse(strFromU8(files['manifest.json']))
    const needed = ['background.js', 'relay.js', 'inpage.js', 'wallet.html', 'wallet.js', 'config.json']
    expect(Object.keys(files)).toEqual(expect.arrayContaining([...needed, ...Object.values(manifest.icons)]))
    expect(JSON.parse(strFromU8(files['config.json'])).networks).toEqual([])
    expect(strFromU8(files['third-party-notices.txt'])).toMatch(/^preact \d.* \(MIT\)$/m)
    return manifest
  })
  expect(chrome.background).toEqual({ service_worker: 'background.js' })
  expect(chrome).not.toHaveProperty('browser_specific_settings')
  expect(firefox.background).toEqual({ scripts: ['background.js'] })
  expect(firefox.browser_specific_settings.gecko.id).toBe('extension@sparekey.dev')
}, 240_000)
