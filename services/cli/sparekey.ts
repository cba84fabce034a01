#!/usr/bin/env node
import { reportFailure } from './reportFailure.ts'
import { runSubcommand } from './runSubcommand.ts'

await runSubcommand(process.argv.slice(2), {
  usage: 'sparekey COMMAND [OPTIONS]',
  noun: 'command',
  subcommands: {
    devnet: {
      summary: 'Run a local chain, a bundler, the services, the host and the sample dapp',
      load: () => import('./devnet.ts'),
    },
    host: { summary: 'Serve the host, with the headers that it needs', load: () => import('./host.ts') },
    deploy: { summary: "Deploy Sparekey's contracts to a chain", load: () => import('./deploy.ts') },
    watch: {
      summary: "Post an account's recoveries and changes of keys to a webhook",
      load: () => import('./watch.ts'),
    },
    paymaster: { summary: 'Sponsor operations, or take their fees in tokens', load: () => import('./paymaster.ts') },
    aggregator: { summary: 'Bundle operations of BLS keys under one signature', load: () => import('./aggregator.ts') },
    'gas-oracle': {
      summary: 'Say which gas price would have got into what share of blocks',
      load: () => import('./gasOracle.ts'),
    },
    monitor: {
      summary: 'Write statistics of blocks, transactions and operations to InfluxDB',
      load: () => import('./monitor.ts'),
    },
    as2: { summary: "Inspect AS2 files, and verify the notary's proofs", load: () => import('./as2.ts') },
  },
  footer: 'Each command has --help. With SPAREKEY_DEBUG=1, errors show their stack.',
}).catch(reportFailure)
