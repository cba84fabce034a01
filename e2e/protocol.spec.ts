// The built client against wallets made with the built provider, in a real page.
import { request, walletNames } from './rig/dapp.ts'
import { expect, test } from './rig/fixtures.ts'
import { openInHost } from './rig/shells.ts'

/** Serves a wallet in the page. It can be stopped, or made to fall silent. */
function addWallet(name) {
  const inner = windowTransport()
  const wallet = { silent: false }
  wallet.stop = serveWallet({
    info: { name, rdns: name, icon: 'data:image/png;base64,' },
    transport: { ...inner, send: (...message) => wallet.silent || inner.send(...message) },
    connect:
      ({ site, emit }) =>
      async ({ method }) => {
        if (method === 'whoami') return { name, site }
        if (method === 'emit') return emit('accountsChanged', [name])
        if (method === 'refuse') throw new ProviderError(4001, 'No.', { why: 'because' })
        if (method === 'crash') throw new Error('a secret')
        return new Promise(() => {})
      },
  })
  window[name] = wallet
}

test.beforeEach(async ({ page, site }) => {
  await page.clock.install()
  await page.goto(site.origin)
  await page.evaluate(addWallet, 'first')
})

test('wallets that arrive late are found, and each answers for itself', async ({ page, site }) => {
  const dapp = page.mainFrame()
  await page.evaluate(addWallet, 'second')
  for (const name of ['first', 'second']) {
    expect(await request(dapp, name, 'whoami')).toEqual({ result: { name, site: { origin: site.origin } } })
  }
  await request(dapp, 'second', 'emit')
  expect(await page.evaluate('events')).toEqual([['accountsChanged', ['second']]])
})

test('an error keeps its code and data, and one without a code is hidden', async ({ page }) => {
  const dapp = page.mainFrame()
  expect((await request(dapp, 'first', 'refuse')).error).toEqual({
    code: 4001,
    message: 'No.',
    data: { why: 'because' },
  })
  expect((await request(dapp, 'first', 'crash')).error).toEqual({
    code: -32603,
    message: 'The wallet met an internal error.',
  })
})

test('a wallet that withdraws fails its requests and leaves the list', async ({ page }) => {
  const dapp = page.mainFrame()
  await request(dapp, 'first', 'whoami')
  const code = await page.evaluate(() => {
    const waiting = wallets[0].provider.request({ method: 'wait' }).catch((error) => error.code)
    first.stop()
    return waiting
  })
  expect(code).toBe(4900)
  expect(await walletNames(dapp)).toEqual([])
  expect(await page.evaluate('events.map(([name]) => name)')).toEqual(['disconnect'])
})

test('a request waits for as long as its wallet is alive, and times out once it falls silent', async ({ page }) => {
  const dapp = page.mainFrame()
  await request(dapp, 'first', 'whoami')
  await page.evaluate(() => {
    window.outcome = 'waiting'
    wallets[0].provider.request({ method: 'wait' }).catch((error) => {
      window.outcome = error.code
    })
  })
  for (let probe = 0; probe < 20; probe++) {
    await page.clock.runFor(3000)
    await page.evaluate(() => new Promise((resolve) => addEventListener('message', resolve) ?? postMessage(0)))
  }
  expect(await page.evaluate('outcome')).toBe('waiting')

  await page.evaluate('first.silent = true')
  await page.clock.runFor(15_000)
  expect(await page.evaluate('outcome')).toBe(4900)
  expect(await walletNames(dapp)).toEqual([])
})

test('a provider works after its discovery has stopped, and is republished over EIP-6963', async ({ page }) => {
  const names = await page.evaluate(async () => {
    const found = await new Promise((resolve) => {
      const stop = discoverWallets(([wallet]) => resolve(wallet) ?? stop())
    })
    const republished = await new Promise((resolve) => {
      addEventListener('eip6963:announceProvider', ({ detail }) => resolve(detail))
      announceWallets()
    })
    return Promise.all(
      [found, republished].map(async ({ provider }) => (await provider.request({ method: 'whoami' })).name),
    )
  })
  expect(names).toEqual(['first', 'first'])
})

test('a wallet of an unknown version is declined, and unknown fields are ignored', async ({ page }) => {
  await page.evaluate(() => {
    for (const [name, versions] of Object.entries({ future: [2], both: [2, 1] })) {
      const info = { uuid: name, name, rdns: name, icon: 'data:image/png;base64,', extra: 1 }
      postMessage({ protocol: 'sparekey', type: 'announce', wallet: name, info, versions, extra: 1 }, '*')
    }
  })
  await expect.poll(() => walletNames(page.mainFrame())).toEqual(['both', 'first'])
})

test('a dapp can limit which hosts may offer it a wallet', async ({ page, apps, site }) => {
  const { dapp, request } = await openInHost(page, apps, site.origin)
  await request('eth_chainId')
  const counts = await dapp.evaluate(async (host) => {
    const found = { listed: 0, unlisted: 0 }
    discoverWallets(({ length }) => Object.assign(found, { listed: length }), { hosts: [host] })
    discoverWallets(({ length }) => Object.assign(found, { unlisted: length }), { hosts: ['https://wallet.example'] })
    await wallets[0].provider.request({ method: 'eth_chainId' })
    return found
  }, apps.hostUrl)
  expect(counts).toEqual({ listed: 1, unlisted: 0 })
})
