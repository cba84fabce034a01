import { randomUUID } from 'node:crypto'
import { pathToFileURL } from 'node:url'
import { createStore, entries } from 'idb-keyval'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { firstNetworkFormat } from '../../extension/firstNetwork.ts'
import { openRecentDapps } from '../../iframe-host/recentDapps.ts'
import { serveWallet, windowTransport } from '../../sdk/provider/index.ts'
import { Archive } from '../../sdk/wallet/history/Archive.ts'
import { indexedDbStore, parseSigningRequest } from '../../sdk/wallet/index.ts'
import { loadBalances, saveBalances } from '../../sdk/wallet/storage/balances.ts'
import { factoriesFormat } from '../../sdk/wallet/storage/factories.ts'
import { ownRecords } from '../../sdk/wallet/storage/formats.ts'
import { openCache, openRecord, parseRecord } from '../../sdk/wallet/storage/record.ts'
import { runsFormat } from '../../sdk/wallet/storage/runs.ts'
import { newEngine, vaultCost } from '../engine.ts'
import { dappOrigin, password, phrase, releases } from './fixtures.ts'

vaultCost.isReal = true
afterEach(() => vi.unstubAllGlobals())

const chainId = 31337
const newer = { version: 1000, data: 'unknown' }
const storedIn = async (database) => Object.fromEntries(await entries(createStore(database, 'records')))

async function browserWith(records) {
  const database = randomUUID()
  const store = indexedDbStore(database)
  await store.replaceAll(new Map(Object.entries(records)))
  return { database, store }
}

describe.for(releases)('the wallet of $name', ({ data, text, path }) => {
  const records = data('wallet/records.json')
  const { accounts, keys, keyNames, permissions, selectedAccount: account } = records.profile.data
  const shown = { status: 'unlocked', accounts, keys, keyNames, permissions, hideBalances: true }
  const historyPrefix = `history/${chainId}/${account}/`
  const balancesName = `balances/${chainId}/${account}`

  test.for([...ownRecords, runsFormat, factoriesFormat])('has its $name read whole', (format) => {
    expect(records[format.name].data).not.toEqual(format.initial)
    expect(parseRecord(format, records[format.name])).toMatchObject(records[format.name].data)
  })

  test("has the networks that the user set up, and the extension's first", async () => {
    const wallet = await newEngine(await browserWith(records))
    const { networks, endpoints, aggregators } = records.profile.data
    await wallet.commands.unlock(password)
    expect(wallet.state.value.networks).toMatchObject([
      { ...endpoints[0], aggregatorUrl: aggregators[0].url },
      networks[0],
    ])
    const first = data('wallet/first-network.json')
    expect(parseRecord(firstNetworkFormat, first)).toMatchObject({ ...first.data, name: 'Game' })
  }, 300_000)

  test('has its balances, history and recent dapps read whole', async () => {
    const { store } = await browserWith(records)
    expect(await loadBalances(store, account, chainId)).toEqual(records[balancesName].data)
    expect((await openRecentDapps(store)).addresses.value).toEqual([dappOrigin])
    const archive = new Archive(store, account, chainId)
    const ledger = await archive.ledger()
    const read = { ledger, digest: await archive.digest() }
    for (const { id } of ledger.pages) read[id] = await archive.page(ledger, id)
    expect(ledger.pages).not.toEqual([])
    for (const [name, found] of Object.entries(read)) expect(found).toMatchObject(records[historyPrefix + name].data)
  })

  test('unlocks, and its built client finds it and talks to it', async () => {
    const wallet = await newEngine(await browserWith(records))
    await wallet.commands.unlock(password)
    expect(wallet.state.value).toMatchObject(shown)
    expect(await wallet.commands.revealPhrase(password)).toBe(phrase)

    // Stands in for the browser's delivery of messages within one window.
    const page = new EventTarget()
    const deliver = (data) =>
      page.dispatchEvent(Object.assign(new Event('message'), { data, origin: dappOrigin, source: page }))
    vi.stubGlobal(
      'window',
      Object.assign(page, { parent: page, postMessage: (data) => setImmediate(deliver, structuredClone(data)) }),
    )
    const info = { name: 'Today', rdns: 'example.wallet', icon: 'data:image/png;base64,' }
    serveWallet({ info, transport: windowTransport(), connect: wallet.connect })
    const { discoverWallets } = await import(pathToFileURL(path('client.js')).href)
    const [found] = await new Promise((resolve) => discoverWallets(resolve))
    expect(found.info).toMatchObject(info)
    expect(await found.provider.request({ method: 'eth_accounts' })).toEqual([account])
    await expect(found.provider.request({ method: 'eth_sign', params: [] })).rejects.toMatchObject({ code: 4200 })
    const changed = new Promise((resolve) =>
      found.provider.on('accountsChanged', (now) => now.length === 0 && resolve(now)),
    )
    await wallet.commands.disconnect({ origin: dappOrigin })
    expect(await changed).toEqual([])
  }, 300_000)

  test('comes back from its backup', async () => {
    const wallet = await newEngine()
    await wallet.commands.restoreBackup(text('wallet/backup.json'), password)
    expect(wallet.state.value).toMatchObject({ ...shown, hasVault: true })
    const restored = await storedIn(wallet.database)
    for (const name of ['profile', 'sessions', 'assets']) expect(restored[name].data).toMatchObject(records[name].data)
    // Whether a block is final may have changed between the backup and the copy of the records.
    const settled = ({ data }) => data.map(({ outcome, ...entry }) => ({ ...entry, hash: outcome.hash }))
    expect(settled(restored.activity)).toMatchObject(settled(records.activity))
  }, 300_000)

  test('has its signing request read whole, as a file and as a link', () => {
    const file = text('wallet/signing-request.json')
    for (const form of [file, text('wallet/signing-request.txt')]) {
      expect(parseSigningRequest(form)).toMatchObject(JSON.parse(file))
    }
  })

  test('opens without the caches that a newer release wrote, and leaves them untouched', async () => {
    const isCache = (name) => /^(factories|recentDapps|balances|history)\b/.test(name)
    const stored = Object.fromEntries(
      Object.entries(records).map(([name, record]) => [name, isCache(name) ? newer : record]),
    )
    const { database, store } = await browserWith(stored)
    await newEngine({ database, store })
    const factories = await openCache(store, factoriesFormat)
    await factories.update(() => records.factories.data)
    expect(factories.current.value).toEqual(records.factories.data)
    expect(await openRecentDapps(store)).toBeUndefined()
    expect(await loadBalances(store, account, chainId)).toBeUndefined()
    expect(await new Archive(store, account, chainId).digestIfReadable()).toEqual({ payees: [], grants: [] })
    const kept = Object.entries(await storedIn(database)).filter(([name]) => isCache(name))
    expect(Object.fromEntries(kept)).toEqual(
      Object.fromEntries(Object.entries(stored).filter(([name]) => isCache(name))),
    )
  })

  const start = (browser) => newEngine(browser)
  test.for([
    ...ownRecords.map(({ name }) => [name, start]),
    [runsFormat.name, ({ store }) => openRecord(store, runsFormat)],
    [balancesName, ({ store }) => saveBalances(store, account, chainId, records[balancesName].data)],
    [`${historyPrefix}ledger`, ({ store }) => new Archive(store, account, chainId).ledger()],
  ])('is refused and left untouched where a newer release wrote %s', async ([name, use]) => {
    const browser = await browserWith({ ...records, [name]: newer })
    await expect(use(browser)).rejects.toThrow('from a newer Sparekey')
    expect(await storedIn(browser.database)).toEqual({ ...records, [name]: newer })
  })
})
