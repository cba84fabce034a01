import { join } from 'node:path'
import { expect, test } from 'vitest'
import { temporaryFolder } from '../../test/temporaryFolder.ts'
import { devnetNetwork } from '../devnet/devnetNetwork.ts'
import { appConfig } from './appConfig.ts'
import { readHostConfig } from './readHostConfig.ts'

const defaults = appConfig({ host: 1, dapp: 2 }, devnetNetwork({ node: 3, bundler: 4 }))
const network = {
  chainId: 7,
  name: 'Réseau #1 100%',
  currency: 'ETH',
  nodeUrl: 'https://node.example/secret',
  bundlerUrl: 'http://localhost:4337',
}
const listing = (...networks) => JSON.stringify({ networks }, null, 2)
const text = listing(network)
const read = (bytes) => readHostConfig(join(temporaryFolder({ 'host.json': bytes }), 'host.json'), defaults)

test.each([
  ['UTF-8', text],
  ['UTF-8 with a mark and CRLF', `\ufeff${text.replaceAll('\n', '\r\n')}`],
  ['UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['UTF-16 without a mark', Buffer.from(text, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
])('a file in %s gives the same settings', async (_, bytes) => {
  expect(await read(bytes)).toEqual({ networks: [network] })
})

test.each([
  ['a code page', Buffer.from(text, 'latin1'), 'is neither UTF-8 nor UTF-16; save it as UTF-8.'],
  ['too much', ' '.repeat(1_000_001), 'is larger than 1 MB.'],
  ['nothing', '', 'is not JSON; it must be one object'],
  ['a missing comma', text.replace('secret",', 'secret"'), 'is not JSON; see line 8.'],
  ['a bare list', '[]', 'must hold a JSON object.'],
  ['a later version', '{ "version": 2 }', 'version must be 1.'],
  ['a misspelt field', '{ "network": [] }', '"network" is not a setting.'],
  ['a misspelt inner field', listing({ ...network, firstblock: 1 }), '"networks.0.firstblock" is not a setting.'],
  ['a missing field', listing({ ...network, name: undefined }), 'networks.0.name is missing.'],
  ['one chain twice', listing(network, network), 'chain 7 is listed twice.'],
  ['an aggregator that it blocks', listing({ ...network, aggregatorUrl: 'http://a.example/secret' }), 'must be https'],
  [
    'a paymaster that it blocks',
    listing({ ...network, paymaster: { url: 'http://p.example/secret', dialect: 'erc7677' } }),
    'must be https',
  ],
  ['a node that the policy blocks', listing({ ...network, nodeUrl: 'http://node.example/secret' }), 'must be https'],
])('a file with %s is refused by name, and not quoted', async (_, bytes, reason) => {
  const { message } = await read(bytes).catch((error) => error)
  expect(message).toContain(reason)
  expect(message).toContain('host.json')
  expect(message).not.toContain('secret')
})
