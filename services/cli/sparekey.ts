#!/usr/bin/env node
import { reportFailure } from './reportFailure.ts'

type Command = { summary: string; load(): Promise<{ run(args: string[]): Promise<void> }> }

/** Each is loaded on demand, so that none pays for another's dependencies. */
const commands = new Map<string, Command>([
  [
    'devnet',
    {
      summary: 'Run a local chain, a bundler, the services, the host and the sample dapp',
      load: () => import('./devnet.ts'),
    },
  ],
  ['host', { summary: 'Serve the host, with the headers that it needs', load: () => import('./host.ts') }],
  ['deploy', { summary: "Deploy Sparekey's contracts to a chain", load: () => import('./deploy.ts') }],
  [
    'watch',
    { summary: "Post an account's recoveries and changes of keys to a webhook", load: () => import('./watch.ts') },
  ],
  ['paymaster', { summary: 'Sponsor operations, or take their fees in tokens', load: () => import('./paymaster.ts') }],
  [
    'aggregator',
    { summary: 'Bundle operations of BLS keys under one signature', load: () => import('./aggregator.ts') },
  ],
  [
    'gas-oracle',
    { summary: 'Say which gas price would have got into what share of blocks', load: () => import('./gasOracle.ts') },
  ],
  [
    'monitor',
    {
      summary: 'Write statistics of blocks, transactions and operations to InfluxDB',
      load: () => import('./monitor.ts'),
    },
  ],
  ['as2', { summary: "Inspect AS2 files, and verify the notary's proofs", load: () => import('./as2.ts') }],
])

const help = `Usage: sparekey COMMAND [OPTIONS]

${[...commands].map(([name, { summary }]) => `  ${name.padEnd(12)}${summary}`).join('\n')}

Each command has --help. With SPAREKEY_DEBUG=1, errors show their stack.`

async function main([name = '--help', ...args]: string[]): Promise<void> {
  if (name === '--help' || name === '-h') return console.log(help)
  const command = commands.get(name)
  if (!command) throw new Error(`There is no such command; choose from ${[...commands.keys()].join(', ')}.`)
  await (await command.load()).run(args)
}

await main(process.argv.slice(2)).catch(reportFailure)
