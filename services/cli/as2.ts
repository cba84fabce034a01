import { runSubcommand } from './runSubcommand.ts'

export function run(args: string[]): Promise<void> {
  return runSubcommand(args, {
    usage: 'sparekey as2 COMMAND FILE [OPTIONS]',
    noun: 'as2 command',
    subcommands: {
      inspect: { summary: 'Read an AS2 message or receipt', load: () => import('./as2Inspect.ts') },
      verify: { summary: "Check a proof file against a chain's node", load: () => import('./as2Verify.ts') },
    },
    footer: 'Each command has --help.',
  })
}
