import { expect, test } from 'vitest'
import { installCommand, refusal } from '../../test/command.ts'

/** Each command, and something that its help must say. */
const commands = {
  devnet: 'SPAREKEY_BUNDLER_PORT',
  host: '--config',
  deploy: '--node-url',
  watch: 'SPAREKEY_WEBHOOK_SECRET',
  paymaster: 'DATABASE_URL',
  'paymaster deploy': '--unstake-delay',
  aggregator: 'SPAREKEY_AGGREGATOR_KEY',
  'gas-oracle': '--port',
  monitor: 'INFLUX_TOKEN',
  as2: 'inspect',
  'as2 inspect': 'FILE',
  'as2 verify': '--node-url',
}

test('every command has help and refuses in one line, even without the heavy tools', async () => {
  const { start } = await installCommand({ without: ['@foundry-rs', '@pimlico', '@electric-sql', 'pg'] })
  async function listedBy(...args: string[]): Promise<string[]> {
    return (await start(args).ended).stdout.match(/(?<=^ {2})[a-z][\w-]*/gm) ?? []
  }
  const listed = [...(await listedBy()), ...(await listedBy('as2', '-h')).map((name) => `as2 ${name}`)]
  expect([...listed, 'paymaster deploy'].sort()).toEqual(Object.keys(commands).sort())

  for (const [name, text] of Object.entries({ '': 'Usage: sparekey COMMAND', ...commands })) {
    const run = (flag: string) => start([...name.split(' ').filter(Boolean), flag]).ended
    const [help, mistake] = await Promise.all([run('--help'), run('--no-such-option')])
    expect(help, name).toEqual({ code: 0, stdout: expect.stringContaining(`Usage: sparekey ${name}`), stderr: '' })
    expect(help.stdout, name).toContain(text)
    expect(mistake, name).toEqual({ code: 1, stdout: '', stderr: expect.stringMatching(/^.+\.\n$/) })
  }
}, 240_000)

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
