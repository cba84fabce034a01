// A backfill beside only fetching the same blocks and receipts, and what a long one does to memory.
import { execFile } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import * as v from 'valibot'
import { toQuantity } from '../sdk/chain/index.ts'
import { createRpc } from '../sdk/chain/rpc.ts'
import { startTestNode } from '../test/devnetNode.ts'
import { startTestInflux } from '../test/influx.ts'
import { interleave, median, rounded } from './latency/sampling.ts'
import type { Job, Outcome } from './monitor/contend.ts'
import { startRepeater } from './monitor/startRepeater.ts'

export type MonitorReport = {
  transactionsPerBlock: number
  blocksPerSecond: { blocks: number; monitor: number; fetchOnly: number; ratio: number }
  memory: { blocks: number; heapMb: number; peakResidentMb: number }[]
}

const sizes = [1000, 10_000]
const TIMED = 1000
const PER_BLOCK = 4

export async function measure(): Promise<MonitorReport> {
  const influx = await startTestInflux()
  const limits = ['--gas-limit', `${PER_BLOCK * 21_000}`]
  const chain = await startTestNode({ args: ['--no-mining', '--prune-history', '--auto-impersonate', ...limits] })
  const { nodeUrl } = chain

  async function backfill(nodeUrl: string, head: number): Promise<Outcome> {
    const database = await influx.createDatabase()
    const outcome = await contend({ nodeUrl, head, influx: { url: influx.url, database, ...influx.login } })
    const [written] = await influx.query(database, 'SELECT count(hash) FROM "transaction"')
    if (written?.count !== head * PER_BLOCK) throw new Error(`Only ${written?.count} transactions were written.`)
    return outcome
  }

  try {
    await mine(nodeUrl, TIMED)
    const contenders = [() => backfill(nodeUrl, TIMED), () => contend({ nodeUrl, head: TIMED })]
    const samples = await interleave(contenders, { warmUps: 0, rounds: 3 })
    const [monitor = 0, fetchOnly = 0] = samples.map((each) => median(each.map(({ seconds }) => TIMED / seconds)))
    const memory: MonitorReport['memory'] = []
    for (const blocks of sizes) {
      const repeater = await startRepeater(nodeUrl, blocks)
      const { heapMb, peakResidentMb } = await backfill(repeater.url, blocks).finally(repeater.stop)
      memory.push({ blocks, heapMb: rounded(heapMb), peakResidentMb: Math.round(peakResidentMb) })
    }
    const blocksPerSecond = { blocks: TIMED, monitor, fetchOnly, ratio: rounded(monitor / fetchOnly) }
    return { transactionsPerBlock: PER_BLOCK, blocksPerSecond, memory }
  } finally {
    await Promise.all([chain.stop(), influx.stop()])
  }
}

/** The gas limit spreads the waiting transfers evenly over the blocks. */
async function mine(url: string, blocks: number): Promise<void> {
  const rpc = createRpc({ url, role: 'node', timeoutMs: 120_000 })
  const step = 20
  const from = `0x${'11'.repeat(20)}`
  await rpc('anvil_setBalance', [from, toQuantity(10n ** 21n)], v.unknown())
  for (let mined = 0; mined < blocks; mined += step) {
    const batch = Array.from({ length: step * PER_BLOCK }, (_, id) => {
      const nonce = toQuantity(BigInt(mined * PER_BLOCK + id))
      const params = [{ from, to: from, nonce, gas: '0x5208', gasPrice: '0x77359400' }]
      return { jsonrpc: '2.0', id, method: 'eth_sendTransaction', params }
    })
    const headers = { 'content-type': 'application/json' }
    await (await fetch(url, { method: 'POST', headers, body: JSON.stringify(batch) })).text()
    // Full blocks would raise the base fee past any price.
    await rpc('anvil_setNextBlockBaseFeePerGas', ['0x1'], v.unknown())
    await rpc('anvil_mine', [step], v.unknown())
  }
}

async function contend(job: Job): Promise<Outcome> {
  const script = fileURLToPath(new URL('./monitor/contend.ts', import.meta.url))
  const env = { ...process.env, JOB: JSON.stringify(job) }
  const { stdout } = await promisify(execFile)(process.execPath, ['--import', 'tsx', '--expose-gc', script], { env })
  return JSON.parse(stdout)
}

export function describe({ transactionsPerBlock, blocksPerSecond: speed, memory }: MonitorReport): string {
  return [
    `${speed.blocks} blocks of ${transactionsPerBlock} transactions, in blocks a second:`,
    `  backfill ${Math.round(speed.monitor)}, fetching only ${Math.round(speed.fetchOnly)}, ratio ${speed.ratio} (target 0.5)`,
    ...memory.map(
      ({ blocks, heapMb, peakResidentMb }) =>
        `${blocks} blocks: ${heapMb.toFixed(1)} MB of live heap, ${peakResidentMb} MB resident at most`,
    ),
  ].join('\n')
}
