import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { createServer } from 'node:net'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { expect, onTestFinished, test } from 'vitest'
import { installCommand, refusal } from '../../test/command.ts'
import { freePorts } from '../../test/freePorts.ts'
import { temporaryFolder } from '../../test/temporaryFolder.ts'
import { portSettings } from '../devnet/settings.ts'
import { closeServers, listenOnLoopback } from '../ports/listenOnLoopback.ts'

test.each(Object.values(portSettings))('a busy port of $server is named first of all', async ({ setting, server }) => {
  const { folder, start } = await installCommand()
  const { port, servers } = await listenOnLoopback(0, () => createServer())
  onTestFinished(() => closeServers(servers))
  expect(await start(['devnet'], { ...(await freePorts()).env, [setting]: `${port}` }).ended).toEqual(
    refusal(`Port ${port}, for ${server}, is in use; free it or set ${setting} to another.`),
  )
  expect(existsSync(join(folder, '.sparekey'))).toBe(false)
})

test.each([
  [{ SPAREKEY_NODE_PORT: 'eighty' }, 'SPAREKEY_NODE_PORT must be a port from 1 to 65535, not "eighty".'],
  [{ SPAREKEY_HOST_PORT: '65536' }, 'SPAREKEY_HOST_PORT must be a port from 1 to 65535, not "65536".'],
  [
    { SPAREKEY_HOST_PORT: '20001', SPAREKEY_DAPP_PORT: '20001' },
    'SPAREKEY_HOST_PORT and SPAREKEY_DAPP_PORT are both 20001; each needs its own port.',
  ],
])('the settings %o are refused', async (env, sentence) => {
  const { start } = await installCommand()
  expect(await start(['devnet'], { ...(await freePorts()).env, ...env }).ended).toEqual(refusal(sentence))
})

test('a home that is a file is refused', async () => {
  const { folder, start } = await installCommand()
  const { stderr } = await start(['devnet'], { ...(await freePorts()).env, SPAREKEY_HOME: 'package.json' }).ended
  expect(stderr).toContain(`${join(folder, 'package.json')} is not a folder that can be written`)
})

const gzipped = gzipSync('{"accounts":"none"}')
const chainFile = (state: Buffer): string => JSON.stringify({ version: 1, state: state.toString('base64') })

test.each([
  ['is empty', '', 'is damaged'],
  ['is cut short', chainFile(gzipped).slice(0, -9), 'is damaged'],
  [
    'has a changed byte',
    chainFile(Buffer.from(gzipped.map((byte, at) => (at === 15 ? byte ^ 1 : byte)))),
    'is damaged',
  ],
  ['is newer', '{"version":2,"chains":[]}', 'was saved by a newer Sparekey'],
  ['anvil cannot load', chainFile(gzipped), 'while loading'],
])('a chain file that %s is refused and left untouched', async (_name, text, complaint) => {
  const { start } = await installCommand()
  const home = temporaryFolder({ 'chain.json': text })
  const { code, stderr } = await start(['devnet'], { ...(await freePorts()).env, SPAREKEY_HOME: home }).ended
  expect(code).toBe(1)
  expect(stderr).toMatch(/^.+\n$/)
  expect(stderr).toContain(complaint)
  expect(stderr).toContain(join(home, 'chain.json'))
  expect(readdirSync(home)).toEqual(['chain.json'])
  expect(readFileSync(join(home, 'chain.json'), 'utf8')).toBe(text)
})

test.each([
  ['@foundry-rs', 'npm install @foundry-rs/anvil@1.7.1'],
  ['@pimlico', 'npm install @pimlico/alto@0.0.20'],
  ['@electric-sql', 'npm install @electric-sql/pglite@0.6.3'],
  ['entrypoint-v08', 'npm install entrypoint-v08@npm:@account-abstraction/contracts@0.8.0'],
])('without %s it says what to install', async (name, advice) => {
  const { start } = await installCommand({ without: [name] })
  const { code, stderr } = await start(['devnet'], (await freePorts()).env).ended
  expect(code).toBe(1)
  expect(stderr).toMatch(new RegExp(`^\\S+ is not installed. Run: ${advice}\n$`))
})
