import { formatRows } from './formatRows.ts'

/** Loaded on demand, so that none pays for another's dependencies. */
type Subcommand = { summary: string; load(): Promise<{ run(args: string[]): Promise<void> }> }

type Menu = { usage: string; noun: string; subcommands: Record<string, Subcommand>; footer: string }

/** Runs the subcommand that the first argument names, or lists them all. */
export async function runSubcommand([name = '--help', ...args]: string[], menu: Menu): Promise<void> {
  const subcommands = new Map(Object.entries(menu.subcommands))
  if (name === '--help' || name === '-h') {
    const rows = formatRows([...subcommands].map(([each, { summary }]) => [each, summary]))
    return console.log(`Usage: ${menu.usage}\n\n${rows}\n\n${menu.footer}`)
  }
  const subcommand = subcommands.get(name)
  if (!subcommand) throw new Error(`There is no such ${menu.noun}; choose from ${[...subcommands.keys()].join(', ')}.`)
  await (await subcommand.load()).run(args)
}
