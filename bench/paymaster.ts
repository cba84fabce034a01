// Signed quotes a second beside Pimlico's mock paymaster, and what a long history costs.
import { cpSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { parseEther } from 'ethers'
import { openDatabase } from '../services/paymaster/database/index.ts'
import type { PolicyInput } from '../services/paymaster/policy/policySchema.ts'
import { createProjects } from '../services/paymaster/projects/projects.ts'
import { startPaidChain } from '../test/paidOperations.ts'
import { interleave, median, rounded } from './latency/sampling.ts'
import { fillLedger } from './paymaster/fillLedger.ts'
import { type RunningContender, startContender } from './paymaster/startContender.ts'

export type PaymasterReport = {
  throughput: { clients: number; sparekey: number; mock: number; ratio: number }[]
  history: { operations: number; medianMs: number; p99Ms: number; residentMb: number }[]
}

const sizes = [10_000, 100_000]
const plenty = `${parseEther('1000')}`
const rules: PolicyInput = {
  freeGas: {
    addresses: 'all',
    limits: [
      { per: 'address', period: 'day', count: 5 },
      { per: 'address', period: 'total', wei: plenty },
      { per: 'project', period: 'month', count: 1_000_000, wei: plenty },
    ],
  },
  dailyCapWei: plenty,
  maxGasPriceWei: `${10n ** 11n}`,
}

export async function measure(): Promise<PaymasterReport> {
  const home = mkdtempSync(join(tmpdir(), 'sparekey-bench-'))
  const chain = await startPaidChain()
  const running: RunningContender[] = []
  try {
    const apiKey = await prepareFolders(home)
    const { nodeUrl, paymaster, quoteKey } = chain
    for (const size of sizes) {
      const ours = { folder: join(home, `${size}`), paymaster, key: quoteKey.privateKey }
      running.push(await startContender({ nodeUrl, ours }, apiKey))
    }
    const history = await measureHistory(running)
    running.push(await startContender({ nodeUrl }))

    const throughput = []
    for (const clients of [1, 32]) {
      const contenders = running.slice(-2).map((contender) => () => quotesPerSecond(contender, clients))
      const [sparekey = 0, mock = 0] = (await interleave(contenders, { warmUps: 1, rounds: 3 })).map(median)
      throughput.push({ clients, sparekey, mock, ratio: rounded(sparekey / mock) })
    }
    return { throughput, history }
  } finally {
    await Promise.all(running.map((contender) => contender.stop()))
    await chain.stop()
    rmSync(home, { recursive: true, force: true })
  }
}

/** A database for each size, and the API key that opens them all. */
async function prepareFolders(home: string): Promise<string> {
  const folder = join(home, 'growing')
  let database = await openDatabase({ folder })
  const projects = createProjects(database)
  const project = await projects.createProject('Benchmark')
  const policy = await projects.createPolicy(project.id, { name: 'Limits', rules })
  const { key } = await projects.createKey(project.id, { name: 'Benchmark' })
  for (const size of sizes) {
    if (size !== sizes[0]) database = await openDatabase({ folder })
    await fillLedger(database, project.id, policy.id, size)
    await database.query('vacuum analyze')
    await database.close()
    cpSync(folder, join(home, `${size}`), { recursive: true })
  }
  return key
}

async function measureHistory(contenders: RunningContender[]): Promise<PaymasterReport['history']> {
  const timers = contenders.map(({ quote }) => async () => {
    const start = performance.now()
    await quote()
    return performance.now() - start
  })
  const series = await interleave(timers, { warmUps: 100, rounds: 300 })
  return Promise.all(
    series.map(async (samples, index) => ({
      operations: sizes[index] as number,
      medianMs: median(samples),
      p99Ms: rounded(samples.toSorted((a, b) => a - b)[Math.floor(samples.length * 0.99)] as number),
      residentMb: await (contenders[index] as RunningContender).residentMb(),
    })),
  )
}

async function quotesPerSecond({ quote }: RunningContender, clients: number): Promise<number> {
  const start = performance.now()
  let count = 0
  async function keepAsking(): Promise<void> {
    for (; performance.now() - start < 1000; count++) await quote()
  }
  await Promise.all(Array.from({ length: clients }, keepAsking))
  return (count * 1000) / (performance.now() - start)
}

export function describe({ throughput, history }: PaymasterReport): string {
  const line = (...cells: (string | number)[]): string =>
    cells
      .map((cell) => `${cell}`.padEnd(13))
      .join('')
      .trimEnd()
  return [
    `Signed quotes a second, with ${sizes.at(-1)} operations recorded. The target is a ratio of 1.`,
    line('clients', 'Sparekey', 'mock', 'ratio'),
    ...throughput.map(({ clients, sparekey, mock, ratio }) =>
      line(clients, sparekey.toFixed(0), mock.toFixed(0), ratio.toFixed(2), ratio >= 1 ? 'met' : 'MISSED'),
    ),
    '\nOne quote at a time, by the length of the history.',
    line('operations', 'median ms', 'p99 ms', 'resident MB'),
    ...history.map(({ operations, medianMs, p99Ms, residentMb }) =>
      line(operations, medianMs.toFixed(1), p99Ms.toFixed(1), residentMb),
    ),
  ].join('\n')
}
