// `npm run bench -- [NAME] [--json]`: runs bench/NAME.ts, or every benchmark there.
import { readdirSync } from 'node:fs'
import { parseArgs } from 'node:util'
import { reportFailure } from '../services/cli/reportFailure.ts'

/** What a file in bench/ exports. */
type Benchmark = { measure(): Promise<object>; describe(result: object): string }

const folder = new URL('../bench/', import.meta.url)
const available = readdirSync(folder).flatMap((file) => /^([\w-]+)\.ts$/.exec(file)?.[1] ?? [])

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({ options: { json: { type: 'boolean' } }, allowPositionals: true })
  const unknown = positionals.find((name) => !available.includes(name))
  if (unknown) throw new Error(`There is no benchmark "${unknown}"; choose from ${available.join(', ')}.`)

  const results: Record<string, object> = {}
  for (const name of positionals.length > 0 ? positionals : available) {
    const { measure, describe }: Benchmark = await import(new URL(`${name}.ts`, folder).href)
    results[name] = await measure()
    console.log(`== ${name}\n${describe(results[name])}\n`)
  }
  // One benchmark that was asked for by name gives its own object; otherwise each is under its name.
  if (values.json) console.log(JSON.stringify(positionals.length === 1 ? Object.values(results)[0] : results))
}

await main().catch(reportFailure)
