import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'

export interface Site {
  origin: string
  stop(): void
}

// Puts the built SDK on `window`, and keeps what the page hears where a test can read it.
const script = `
  import * as client from 'sparekey/client'
  import * as provider from 'sparekey/provider'
  Object.assign(window, client, provider, { wallets: [], events: [] })
  const heard = new Set()
  client.discoverWallets((wallets) => {
    window.wallets = wallets
    for (const { provider } of wallets.filter((wallet) => !heard.has(wallet) && heard.add(wallet))) {
      for (const name of ['connect', 'disconnect', 'accountsChanged']) provider.on(name, (data) => events.push([name, data]))
    }
  })`

/**
 * A site with its own origin. `/` is a bare dapp on the built client, `/blank` has no script, `/unframeable`
 * forbids framing, and `/redirect?to=` redirects.
 */
export async function startSite(): Promise<Site> {
  const { outputFiles } = await build({
    stdin: { contents: script, resolveDir: fileURLToPath(new URL('../..', import.meta.url)) },
    // Not the project's tsconfig, which would lead to the sources.
    tsconfigRaw: {},
    bundle: true,
    write: false,
  })
  const server = createServer((request, response) => {
    const { pathname, searchParams } = new URL(request.url ?? '/', 'http://localhost')
    if (pathname === '/redirect') return response.writeHead(302, { location: searchParams.get('to') ?? '/' }).end()
    if (pathname === '/unframeable') response.setHeader('x-frame-options', 'DENY')
    response.setHeader('content-type', 'text/html')
    response.end(
      `<!doctype html><title>Site</title><input>${pathname === '/blank' ? '' : `<script>${outputFiles[0]?.text}</script>`}`,
    )
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return {
    origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    stop: () => void server.close().closeAllConnections(),
  }
}
