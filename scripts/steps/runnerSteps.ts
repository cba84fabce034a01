import { existsSync, readFileSync, rmSync } from 'node:fs'
import { resolve } from 'node:path'
import { stripVTControlCharacters } from 'node:util'
import { installedInflux, unpackedInflux } from '../../test/influx.ts'
import { installedPostgres } from '../../test/postgres.ts'
import { forge, tool } from './commands.ts'
import { ensureBrowsers } from './ensureBrowsers.ts'
import { installFromDebian, unpackFromDebian } from './installFromDebian.ts'
import { execute, runnerTally, type Tally } from './step.ts'

const reportPath = resolve(`.cache/test-report-${process.pid}.json`)

export async function foundry(): Promise<Tally> {
  const { ok, stdout } = await execute(forge('test'))
  const counts = /^Ran \d+ test suites? .*: (\d+) tests? passed, (\d+) failed/m.exec(stripVTControlCharacters(stdout))
  return runnerTally(ok, counts ? { passed: Number(counts[1]), failed: Number(counts[2]) } : undefined)
}

export async function vitest(): Promise<Tally> {
  // If one stays missing, the tests that need it fail and say so.
  if (!installedPostgres()) await installFromDebian('PostgreSQL', 'postgresql')
  // Installing it would start a server on every interface, with no password, now and at each boot.
  if (!installedInflux()) await unpackFromDebian('InfluxDB', 'influxdb', unpackedInflux)
  const reporters = ['--reporter=default', '--reporter=json', `--outputFile.json=${reportPath}`]
  const { ok } = await execute(tool('vitest', 'run', ...reporters))
  const report = takeReport<{ numPassedTests: number; numFailedTests: number }>()
  return runnerTally(ok, report && { passed: report.numPassedTests, failed: report.numFailedTests })
}

export async function playwright(): Promise<Tally> {
  await ensureBrowsers()
  const env = { PLAYWRIGHT_JSON_OUTPUT_FILE: reportPath }
  const { ok } = await execute(tool('playwright', 'test', '--reporter=list,json'), env)
  const stats = takeReport<{ stats: { expected: number; unexpected: number; flaky: number } }>()?.stats
  return runnerTally(ok, stats && { passed: stats.expected + stats.flaky, failed: stats.unexpected })
}

/** Removed once read, so that a runner which crashes is never credited with the one before's report. */
function takeReport<Report>(): Report | undefined {
  if (!existsSync(reportPath)) return undefined
  const text = readFileSync(reportPath, 'utf8')
  rmSync(reportPath)
  return JSON.parse(text)
}
