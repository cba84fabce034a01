// One contender, in a process of its own. It reads blocks 1 to `head`, and prints its outcome.
import { CONCURRENCY } from '../../services/monitor/fetchBlocks.ts'
import { type Influx1Settings, openInflux1 } from '../../services/monitor/influx/openInflux1.ts'
import { runMonitor } from '../../services/monitor/runMonitor.ts'

/** Without `influx`, the blocks are only fetched. */
export type Job = { nodeUrl: string; head: number; influx?: Influx1Settings }
export type Outcome = { seconds: number; heapMb: number; peakResidentMb: number }

const { nodeUrl, head, influx }: Job = JSON.parse(process.env.JOB ?? '')
const started = performance.now()

function finish(): void {
  const seconds = (performance.now() - started) / 1000
  globalThis.gc?.()
  const memory = {
    heapMb: process.memoryUsage().heapUsed / 2 ** 20,
    peakResidentMb: process.resourceUsage().maxRSS / 1024,
  }
  console.log(JSON.stringify({ seconds, ...memory } satisfies Outcome))
}

/** The monitor's requests, as many at once, with nothing done but parsing the JSON. */
async function fetchOnly(): Promise<void> {
  async function ask(method: string, ...params: unknown[]): Promise<void> {
    const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method, params })
    const reply = await fetch(nodeUrl, { method: 'POST', headers: { 'content-type': 'application/json' }, body })
    if (!((await reply.json()) as { result?: object }).result) throw new Error(`${method} gave nothing.`)
  }
  let next = 1
  async function work(): Promise<void> {
    while (next <= head) {
      const number = `0x${(next++).toString(16)}`
      await ask('eth_getBlockByNumber', number, true)
      await ask('eth_getBlockReceipts', number)
    }
  }
  await Promise.all(Array.from({ length: CONCURRENCY }, work))
  finish()
}

async function backfill(settings: Influx1Settings): Promise<void> {
  const controller = new AbortController()
  await runMonitor({
    nodeUrl,
    influx: await openInflux1(settings),
    fromBlock: 1n,
    intervalMs: 1000,
    signal: controller.signal,
    warn(sentence) {
      throw new Error(sentence)
    },
    onReady() {},
    onWritten({ complete }) {
      if (!complete) return
      // While the monitor still runs, so that what it holds is counted.
      finish()
      controller.abort()
    },
  })
}

await (influx ? backfill(influx) : fetchOnly())
