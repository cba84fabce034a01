import type { IncomingMessage, ServerResponse } from 'node:http'
import { Counter, Gauge, Histogram, Registry } from 'prom-client'
import type { EntryPointVersion } from '../../../sdk/userop/entryPoint.ts'
import { type FundsSource, readFunds } from '../chain/readFunds.ts'
import { inTime } from '../inTime.ts'
import { checkHealth, type HealthSource } from './checkHealth.ts'
import { readTotals } from './readTotals.ts'
import { type ScrapeAccess, scrapeGuard } from './scrapeGuard.ts'

export type MetricsOptions = HealthSource & FundsSource & ScrapeAccess

export interface Metrics {
  /** Answers a GET or HEAD of /health or /metrics. For any other request it does nothing, and gives false. */
  handle(request: IncomingMessage, response: ServerResponse): boolean
  /** A quote was signed. */
  countQuote(way: 'sponsored' | 'prepaid' | 'postpaid', version: EntryPointVersion): void
  /** @param reason One of a fixed set of words, such as `budget`; never the message. */
  countRefusal(reason: string): void
  /** @param method A method that the service has, or `unknown`; never the caller's own text. */
  observeRequest(method: string, seconds: number): void
}

const maxLabelValues = 32

export function createMetrics(options: MetricsOptions): Metrics {
  const mayScrape = scrapeGuard(options)
  const registry = new Registry()
  const about = (name: string, help: string, ...labelNames: string[]) => ({
    name: `sparekey_paymaster_${name}`,
    help,
    labelNames,
    registers: [registry],
  })
  const quotes = new Counter(about('quotes_total', 'Quotes that this replica signed.', 'way', 'entry_point'))
  const refusals = new Counter(about('refusals_total', 'Requests that this replica refused.', 'reason'))
  const latency = new Histogram({
    ...about('request_seconds', 'How long a JSON-RPC request took.', 'method'),
    buckets: [0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5],
  })
  const deposit = new Gauge(about('deposit_wei', 'The deposit that pays for gas.', 'entry_point'))
  const stake = new Gauge(about('stake_wei', 'The stake, while it is locked.', 'entry_point'))
  const low = new Gauge(about('low_balance', '1 if the deposit is below the warning level.', 'entry_point'))
  const ledger = new Gauge(about('ledger_wei', 'Gas that is reserved, settled or unpaid, on all replicas.', 'state'))
  const up = new Gauge(about('up', '1 if this part passes its health check.', 'part'))
  const lag = new Gauge(about('follower_lag_blocks', 'How far the ledger is behind the node.'))
  const memory = new Gauge(about('resident_memory_bytes', 'The memory that this replica holds.'))

  const health = shared(() => checkHealth(options))
  const scrape = shared(async () => {
    const [{ checks, lagBlocks }, funds, totals] = await Promise.all([
      health(),
      inTime(readFunds(options)).catch(() => []),
      inTime(readTotals(options.ledger)).catch(() => undefined),
    ])
    // What cannot be read is left out, as an old figure would keep an alert quiet.
    for (const gauge of [deposit, stake, low, ledger]) gauge.reset()
    for (const held of funds) {
      deposit.labels(held.version).set(Number(held.deposit))
      stake.labels(held.version).set(held.isStaked ? Number(held.stake) : 0)
      low.labels(held.version).set(Number(held.isLow))
    }
    for (const state of ['reserved', 'settled', 'unpaid'] as const) {
      if (totals) ledger.labels(state).set(Number(totals[state]))
    }
    for (const [part, isUp] of Object.entries(checks)) up.labels(part).set(Number(isUp))
    if (lagBlocks === null) lag.remove()
    else lag.set(lagBlocks)
    memory.set(process.memoryUsage.rss())
    return registry.metrics()
  })

  async function answer(
    path: '/health' | '/metrics',
    request: IncomingMessage,
    response: ServerResponse,
  ): Promise<void> {
    const headers = { 'Cache-Control': 'no-store', 'X-Content-Type-Options': 'nosniff' }
    if (path === '/metrics') {
      if (!mayScrape(request)) {
        response.writeHead(401, { ...headers, 'Content-Type': 'text/plain', 'WWW-Authenticate': 'Bearer' })
        return void response.end("Send the service's SPAREKEY_PAYMASTER_METRICS_TOKEN as a bearer token.\n")
      }
      const text = await scrape()
      return void response.writeHead(200, { ...headers, 'Content-Type': registry.contentType }).end(text)
    }
    const report = await health()
    response.writeHead(report.status === 'ok' ? 200 : 503, { ...headers, 'Content-Type': 'application/json' })
    response.end(JSON.stringify(report))
  }

  const [boundedReason, boundedMethod] = [boundedLabel(), boundedLabel()]
  return {
    handle(request, response) {
      const { method, url = '' } = request
      const [path] = url.split('?')
      if ((method !== 'GET' && method !== 'HEAD') || (path !== '/health' && path !== '/metrics')) return false
      answer(path, request, response).catch(() => response.destroy())
      return true
    },
    countQuote: (way, version) => quotes.labels(way, version).inc(),
    countRefusal: (reason) => refusals.labels(boundedReason(reason)).inc(),
    observeRequest: (method, seconds) => latency.labels(boundedMethod(method)).observe(seconds),
  }
}

/** Calls that overlap get one run, so that a flood of probes is not a flood on the node. */
function shared<T>(work: () => Promise<T>): () => Promise<T> {
  let running: Promise<T> | undefined
  return () => {
    running ??= work().finally(() => {
      running = undefined
    })
    return running
  }
}

/** Each value of a label takes memory for good, here and in Prometheus. */
function boundedLabel(): (value: string) => string {
  const seen = new Set<string>()
  return (value) => {
    if (seen.size < maxLabelValues && /^\w{1,40}$/.test(value)) seen.add(value)
    return seen.has(value) ? value : 'other'
  }
}
