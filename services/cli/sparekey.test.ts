import { expect, test } from 'vitest'
import { installCommand, refusal } from '../../test/command.ts'

test.each([
  [[], 'Usage: sparekey COMMAND'],
  [['--help'], 'Usage: sparekey COMMAND'],
  [['devnet', '--help'], 'SPAREKEY_BUNDLER_PORT'],
  [['host', '--help'], 'Usage: sparekey host'],
  [['deploy', '-h'], 'Usage: sparekey deploy'],
  [['watch', '--help'], 'SPAREKEY_WEBHOOK_SECRET'],
  [['paymaster', '--help'], 'DATABASE_URL'],
  [['paymaster', 'deploy', '--help'], '--unstake-delay'],
  [['monitor', '--help'], 'INFLUX_TOKEN'],
  [['aggregator', '--help'], 'SPAREKEY_AGGREGATOR_KEY'],
])('%j prints help, even without the heavy tools', async (args, text) => {
  const { start } = await installCommand({ without: ['@foundry-rs', '@pimlico', '@electric-sql', 'pg'] })
  expect(await start(args).ended).toEqual({ code: 0, stdout: expect.stringContaining(text), stderr: '' })
})

test.each([
  [
    ['constructor'],
    'There is no such command; choose from devnet, host, deploy, watch, paymaster, aggregator, gas-oracle, monitor, as2.',
  ],
  [['deploy', '--key=0x1234'], "Unknown option '--key'; see sparekey deploy --help."],
  [['deploy', '0x1234'], 'Only options are accepted; see sparekey deploy --help.'],
  [['deploy', '--node-url'], "Option '--node-url <value>' argument missing; see sparekey deploy --help."],
])('%j is refused in one sentence that repeats no value', async (args, sentence) => {
  expect(await (await installCommand()).start(args).ended).toEqual(refusal(sentence))
})
