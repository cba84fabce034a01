import { symlinkSync } from 'node:fs'
import { connect } from 'node:net'
import { networkInterfaces } from 'node:os'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { expect, onTestFinished, test } from 'vitest'
import { type Config, fetchConfig } from '../../sdk/chain/index.ts'
import { listeningAddresses } from '../../test/listeningAddresses.ts'
import { temporaryFolder } from '../../test/temporaryFolder.ts'
import { devnetNetwork } from '../devnet/devnetNetwork.ts'
import { startApps } from './startApps.ts'

const network = devnetNetwork({ node: 1001, bundler: 1002 })
const ports = { host: 0, dapp: 0 }

async function serve(): Promise<Config & { dist: string }> {
  const dist = temporaryFolder({
    'host/index.html': 'the host',
    'host/main.js': '',
    'host/main.css': '',
    'host/icons/a b.svg': '',
    'host/config.json': 'from disk',
    'host-private/secret.txt': 'secret',
    'sample-dapp/index.html': 'the dapp',
  })
  const { config, stop } = await startApps({ dist, ports, network })
  onTestFinished(stop)
  return { ...config, dist }
}

/** `fetch` would tidy the request first. */
function sendRaw(url: string, head: string): Promise<string> {
  const socket = connect(Number(new URL(url).port), '127.0.0.1')
  socket.write(`${head}\r\nConnection: close\r\n\r\n`)
  return text(socket)
}

test('each app serves its page, whatever the query', async () => {
  const { hostUrl, sampleDappUrl } = await serve()
  expect(await (await fetch(`${hostUrl}/?dapp=https://example.com/`)).text()).toBe('the host')
  expect(await (await fetch(sampleDappUrl)).text()).toBe('the dapp')
})

test.each([
  ['/', 'text/html; charset=utf-8'],
  ['/main.js', 'text/javascript; charset=utf-8'],
  ['/main.css', 'text/css; charset=utf-8'],
  ['/icons/a%20b.svg', 'image/svg+xml'],
  ['/config.json', 'application/json'],
])('%s is served as %s', async (path, type) => {
  const { hostUrl } = await serve()
  expect((await fetch(hostUrl + path)).headers.get('content-type')).toBe(type)
})

test('config.json names the running ports, whatever is on disk', async () => {
  const { hostUrl, sampleDappUrl } = await serve()
  for (const url of [hostUrl, sampleDappUrl]) {
    expect(await fetchConfig(`${url}/config.json`)).toEqual({ version: 1, hostUrl, sampleDappUrl, networks: [network] })
  }
})

test('the apps listen on every loopback address and no other', async () => {
  const { hostUrl, sampleDappUrl } = await serve()
  const hasV6 = Object.values(networkInterfaces()).some((all) => all?.some(({ address }) => address === '::1'))
  const expected = hasV6 ? ['127.0.0.1', '::1'] : ['127.0.0.1']
  expect(listeningAddresses(hostUrl).sort()).toEqual(expected)
  expect(listeningAddresses(sampleDappUrl).sort()).toEqual(expected)
})

test.each([
  ['a page', 200, 'GET / HTTP/1.1\r\nHost: localhost'],
  ['its config', 200, 'HEAD /config.json HTTP/1.1\r\nHost: localhost'],
  ['a request without Host', 200, 'GET / HTTP/1.1'],
  ['a missing file', 404, 'GET /missing HTTP/1.1\r\nHost: localhost'],
  ['a folder', 404, 'GET /icons HTTP/1.1\r\nHost: localhost'],
  ['a null byte', 404, 'GET /%00 HTTP/1.1\r\nHost: localhost'],
  ['a bad escape', 400, 'GET /%zz HTTP/1.1\r\nHost: localhost'],
  ['a POST', 405, 'POST / HTTP/1.1\r\nHost: localhost'],
  ['an unknown Expect', 417, 'GET / HTTP/1.1\r\nHost: localhost\r\nExpect: more'],
  ['an overlong address', 431, `GET /${'a'.repeat(20_000)} HTTP/1.1\r\nHost: localhost`],
  ['what is not HTTP', 400, 'hello'],
])('the host forbids framing in its answer to %s', async (_name, status, head) => {
  const reply = await sendRaw((await serve()).hostUrl, head)
  expect(reply).toContain(`HTTP/1.1 ${status} `)
  expect(reply).toMatch(/^Content-Security-Policy: default-src 'none'; script-src 'self';.*frame-ancestors 'none'/m)
  expect(reply).toContain('X-Content-Type-Options: nosniff')
  expect(reply).toContain('Referrer-Policy: no-referrer')
})

test('the sample dapp may be framed by its host only, or from this computer, and may run its own worker', async () => {
  const { hostUrl, sampleDappUrl } = await serve()
  const policy = (await fetch(sampleDappUrl)).headers.get('content-security-policy')
  expect(policy).toMatch(/^default-src 'none';.*worker-src 'self'/)
  expect(policy.split('; ')).toContain(`frame-ancestors ${hostUrl} http://localhost:* http://127.0.0.1:*`)
})

test.each([
  '/../host-private/secret.txt',
  '/%2e%2e/host-private/secret.txt',
  '/icons/..%2f..%2fhost-private/secret.txt',
  '/..%5chost-private%5csecret.txt',
  '/link/secret.txt',
])('%s does not lead out of the folder', async (path) => {
  const { hostUrl, dist } = await serve()
  symlinkSync(join(dist, 'host-private'), join(dist, 'host/link'), 'junction')
  expect(await sendRaw(hostUrl, `GET ${path} HTTP/1.1\r\nHost: localhost`)).toContain('HTTP/1.1 404 ')
})

test('an app that is not built is named', async () => {
  const dist = temporaryFolder({ 'host/index.html': '' })
  await expect(startApps({ dist, ports, network })).rejects.toThrow(
    'sample-dapp has not been built. Run: npm run build',
  )
})
