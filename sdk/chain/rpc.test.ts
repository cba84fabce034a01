import { once } from 'node:events'
import { createServer } from 'node:http'
import { expect, onTestFinished, test } from 'vitest'
import { freePort } from '../../test/freePorts.ts'
import { createRpc } from './rpc.ts'
import { quantity } from './wire.ts'

async function serverAnswering(status, body) {
  const server = createServer((_, response) => body === undefined || response.writeHead(status).end(body))
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => server.close().closeAllConnections())
  return `http://127.0.0.1:${server.address().port}`
}

const ask = (url, options) => createRpc({ url, role: 'node', ...options })('eth_blockNumber', [], quantity)

test('a server that is down is named, without the key in its URL', async () => {
  const origin = `http://127.0.0.1:${await freePort()}`
  await expect(ask(`${origin}/v2/secret-key`)).rejects.toMatchObject({
    name: 'TransportError',
    message: `The node at ${origin} cannot be reached; check that it is running.`,
  })
})

test('a server that hangs is named', async () => {
  await expect(ask(await serverAnswering(), { timeoutMs: 50 })).rejects.toThrow('did not answer in time')
})

test.each([
  [502, '<html>Bad gateway</html>', 'did not answer with JSON-RPC (HTTP 502).'],
  [200, '{}', 'did not answer with JSON-RPC (HTTP 200).'],
  [200, '{"result":"twelve"}', 'gave a bad answer to eth_blockNumber: the result must be a whole number in hex'],
])('HTTP %i with %s is a transport fault', async (status, body, message) => {
  await expect(ask(await serverAnswering(status, body))).rejects.toThrow(message)
})

test("a server's refusal keeps its code and data, whatever the HTTP status", async () => {
  const error = { code: 3, message: 'execution reverted', data: '0x1234' }
  await expect(ask(await serverAnswering(400, JSON.stringify({ error })))).rejects.toMatchObject({
    name: 'RpcError',
    ...error,
  })
})
