import { mkdtempSync, readdirSync, readFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fundedBlsAccounts, receiptsOf, signedTransfers, startTestAggregator } from '../../aggregator.ts'
import type { TestDevnet } from '../../devnet.ts'
import type { Files } from './main.ts'

/** A pool with one operation that has landed and one that waits. */
export async function freezeAggregator(devnet: TestDevnet): Promise<Files> {
  const folder = mkdtempSync(join(tmpdir(), 'sparekey-'))
  const { route, restart, halt, stop } = await startTestAggregator(devnet, { folder })
  async function send() {
    const [operation] = await signedTransfers(route, await fundedBlsAccounts(devnet, 1), devnet.network.faucet)
    return route.bundler.send(operation, route.version)
  }
  await receiptsOf(route, [await send()])
  await restart({ maxAgeMs: 3_600_000 })
  await send()
  await halt()
  const names = ['books.json', ...readdirSync(join(folder, 'operations')).map((name) => `operations/${name}`)]
  const files = names.map((name) => [`aggregator/${name}`, readFileSync(join(folder, name), 'utf8')])
  await stop()
  return Object.fromEntries(files)
}
