import { runMonitor } from '../../../services/monitor/runMonitor.ts'
import type { TestDevnet } from '../../devnet.ts'
import type { Files } from './main.ts'

/** What a monitor sends to an empty InfluxDB for the chain's last blocks: their points, and its cursor. */
export async function freezeMonitor({ nodeUrl, signer }: TestDevnet): Promise<Files> {
  const written: string[] = []
  const stopping = new AbortController()
  await runMonitor({
    nodeUrl,
    influx: {
      name: 'a list',
      write: async (lines) => void written.push(lines.trim()),
      async remove() {},
      async readText() {},
    },
    fromBlock: BigInt(await signer.provider.getBlockNumber()) - 3n,
    intervalMs: 50,
    signal: stopping.signal,
    warn: console.error,
    onReady() {},
    onWritten: ({ complete }) => complete && stopping.abort(),
  })
  return { 'monitor.txt': `${written.join('\n')}\n` }
}
