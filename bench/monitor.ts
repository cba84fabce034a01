// A backfill beside only fetching the same blocks and receipts, and what a long one does to memory.
import { execFile } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import * as v from 'valibot'
import { createRpc, toQuantity } from '../sdk/chain/index.ts'
import { startTestNode, type TestNode } from '../test/devnetNode.ts'
import { startTestInflux } from '../test/influx.ts'
import { interleave, median, rounded } from './latency/sampling.ts'
import type { Job, Outcome } from './monitor/contend.ts'

export type MonitorReport = {
  transactionsPerBlock: number
  blocksPerSecond: { blocks: number; monitor: number; fetchOnly: number; ratio: number }
  memory: { blocks: number; heapMb: number; peakResidentMb: number }[]
}

const sizes = [1000, 10_000]
const TIMED = 3000
const PER_BLOCK = 4

export async function measure(): Promise<MonitorReport> {
  const influx = await startTestInflux()
  const chain = await startTestNode({
    args: ['--no-mining', '--prune-history', '--gas-limit', `${PER_BLOCK * 21_000}`],
  })
  let head = 0

  async function growTo(last: number): Promise<void> {
    await mine(chain, last - head)
    head = last
  }

  async function backfill(): Promise<Outcome> {
    const database = await influx.createDatabase()
    const outcome = await contend({
      nodeUrl: chain.nodeUrl,
      head,
      influx: { url: influx.url, database, ...influx.login },
    })
    const [written] = await influx.query(database, 'SELECT count(hash) FROM "transaction"')
    if (written?.count !== head * PER_BLOCK) throw new Error(`Only ${written?.count} transactions were written.`)
    return outcome
  }

  async function memoryAt(blocks: number): Promise<MonitorReport['memory'][number]> {
    await growTo(blocks)
    const { heapMb, peakResidentMb } = await backfill()
    return { blocks, heapMb: rounded(heapMb), peakResidentMb: Math.round(peakResidentMb) }
  }

  try {
    const short = await memoryAt(Math.min(...sizes))
    await growTo(TIMED)
    const contenders = [backfill, () => contend({ nodeUrl: chain.nodeUrl, head })]
    const samples = await interleave(contenders, { warmUps: 0, rounds: 3 })
    const [monitor = 0, fetchOnly = 0] = samples.map((each) => median(each.map(({ seconds }) => TIMED / seconds)))
    return {
      transactionsPerBlock: PER_BLOCK,
      blocksPerSecond: { blocks: TIMED, monitor, fetchOnly, ratio: rounded(monitor / fetchOnly) },
      memory: [short, await memoryAt(Math.max(...sizes))],
    }
  } finally {
    await Promise.all([chain.stop(), influx.stop()])
  }
}

/** The gas limit spreads the waiting transfers evenly over the blocks. */
async function mine({ nodeUrl, signer: { address } }: TestNode, blocks: number): Promise<void> {
  const rpc = createRpc({ url: nodeUrl, role: 'node' })
  const step = 20
  let nonce = Number(await rpc('eth_getTransactionCount', [address, 'latest'], v.string()))
  const transfer = { from: address, to: address, gas: '0x5208', gasPrice: '0x77359400' }
  for (let mined = 0; mined < blocks; mined += step) {
    const batch = Array.from({ length: step * PER_BLOCK }, (_, id) => {
      return {
        jsonrpc: '2.0',
        id,
        method: 'eth_sendTransaction',
        params: [{ ...transfer, nonce: toQuantity(BigInt(nonce++)) }],
      }
    })
    const headers = { 'content-type': 'application/json' }
    await (await fetch(nodeUrl, { method: 'POST', headers, body: JSON.stringify(batch) })).text()
    for (let block = 0; block < step; block++) {
      // Full blocks would raise the base fee past any price.
      await rpc('anvil_setNextBlockBaseFeePerGas', ['0x3b9aca00'], v.unknown())
      await rpc('evm_mine', [], v.unknown())
    }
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
