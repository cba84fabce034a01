import { once } from 'node:events'
import { createServer } from 'node:http'
import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
import { expect, onTestFinished, test } from 'vitest'
import { createEndpoint } from './endpoint.ts'

async function ask(serve, timeoutMs) {
  const server = createServer(serve).listen(0, '127.0.0.1')
  await once(server, 'listening')
  onTestFinished(() => server.close().closeAllConnections())
  const endpoint = createEndpoint(`http://127.0.0.1:${server.address().port}`, 'node')
  return endpoint.ask({ jsonrpc: '2.0', id: 1, method: 'eth_chainId', params: [] }, timeoutMs)
}

test('an answer that stalls halfway is given up, also when garbage is collected meanwhile', async () => {
  setFlagsFromString('--expose-gc')
  const collecting = setInterval(runInNewContext('gc'), 50)
  onTestFinished(() => clearInterval(collecting))
  const { error } = await ask((_, response) => response.write('{'), 500)
  expect(error.message).toContain('did not answer in time')
})

test('a redirect is neither followed nor read', async () => {
  let asked = 0
  const outcome = await ask((_, response) => {
    asked++
    response.writeHead(307, { location: '/elsewhere' }).end('{"jsonrpc":"2.0","id":1,"result":"0x1"}')
  }, 30_000)
  expect(outcome.error.message).toContain('redirects; use its final URL')
  expect(asked).toBe(1)
})
