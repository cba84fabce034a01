// `npx tsx test/release/freeze/main.ts release-N`: uses today's product, and keeps what it stores as fixtures.
import 'fake-indexeddb/auto'
import { existsSync, mkdirSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { build } from 'esbuild'
import { encode } from '../../../sdk/wallet/storage/bigintJson.ts'
import { startTestDevnet } from '../../devnet.ts'
import { checksumOf, releaseOf } from '../fixtures.ts'
import { freezeAggregator } from './aggregator.ts'
import { freezeMonitor } from './monitor.ts'
import { freezeNotary } from './notary.ts'
import { withFrozenPaymaster } from './paymaster.ts'
import { freezeWallet } from './wallet.ts'
import { freezeWatch } from './watch.ts'

/** Contents by path. What is not text is saved as JSON with bigints. */
export type Files = Record<string, unknown>

const release = releaseOf(process.argv[2] ?? '')
if (!/^release-\d+$/.test(release.name) || existsSync(release.path('.'))) {
  console.error('Name a release that has no fixtures yet, as release-N.')
  process.exit(1)
}

const client = await build({
  entryPoints: ['sdk/client/index.ts'],
  bundle: true,
  format: 'esm',
  minify: true,
  write: false,
})
const devnet = await startTestDevnet()
try {
  const files: Files = {
    'client.js': client.outputFiles[0].text,
    ...(await freezeNotary(devnet)),
    ...(await freezeWatch(devnet)),
    ...(await freezeAggregator(devnet)),
    ...(await withFrozenPaymaster(devnet, (paymaster) => freezeWallet(devnet, paymaster))),
    ...(await freezeMonitor(devnet)),
  }
  for (const [file, content] of Object.entries(files)) {
    mkdirSync(dirname(release.path(file)), { recursive: true })
    writeFileSync(release.path(file), typeof content === 'string' ? content : `${encode(content)}\n`)
  }
} finally {
  await devnet.stop()
}
console.log(`Add to test/release/checksums.test.ts:\n  '${release.name}': '${checksumOf(release)}',`)
// An engine has no stop.
process.exit()
