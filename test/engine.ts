// The engine in Node, with an in-memory IndexedDB standing in for the browser's.
import 'fake-indexeddb/auto'
import { randomUUID } from 'node:crypto'
import { vi } from 'vitest'
import { generatePhrase } from '../sdk/keys/index.ts'
import { indexedDbStore, startEngine } from '../sdk/wallet/index.ts'

/** Sealing a vault at its real cost would take most of an engine test's time, so only the format's test pays that. */
export const vaultCost = { isReal: false }
vi.mock('@noble/hashes/argon2.js', async (original) => {
  const real = await original()
  const argon2idAsync = (secret, salt, options) =>
    real.argon2idAsync(secret, salt, vaultCost.isReal ? options : { ...options, m: 8, t: 1 })
  return { ...real, argon2idAsync }
})

export const password = 'correct horse battery'

/** For tests that contact no network. The port is one that `fetch` refuses without trying. */
export const offlineNetwork = {
  chainId: 31337,
  name: 'Offline',
  currency: 'ETH',
  nodeUrl: 'http://127.0.0.1:1',
  bundlerUrl: 'http://127.0.0.1:1',
}

export async function newEngine({
  networks = [offlineNetwork],
  database = randomUUID(),
  store = indexedDbStore(database),
  sessionStore,
} = {}) {
  const engine = await startEngine({ store, networks, sessionStore })

  /** The first approval, once it is no longer being prepared. */
  const approval = () =>
    vi.waitUntil(
      () => {
        const [first] = engine.state.value.approvals
        return first && !['preparing', 'waiting'].includes((first.price ?? first.signing)?.state) && first
      },
      { timeout: 30_000, interval: 10 },
    )

  return {
    ...engine,
    store,
    database,
    approval,
    approve: async (answer = {}) => engine.commands.approve((await approval()).id, answer),
    dapp(site = { origin: 'https://dapp.example' }) {
      const page = new AbortController()
      const events = []
      const handle = engine.connect({ site, signal: page.signal, emit: (...event) => events.push(event) })
      return {
        site,
        events,
        request: (method, params, token) => handle({ method, params, token }),
        leave: () => page.abort(),
      }
    },
  }
}

export async function unlockedEngine({ phrase = generatePhrase(), ...options } = {}) {
  const wallet = await newEngine(options)
  await wallet.commands.createWallet(phrase, password)
  return { ...wallet, phrase, account: wallet.state.value.selected.address }
}

/** A second tab of `wallet`, or the same one after a restart. */
export async function anotherEngine(wallet, networks) {
  const other = await newEngine({ networks, database: wallet.database })
  await other.commands.unlock(password)
  return { ...other, account: wallet.account, page: other.dapp() }
}

/** Connected, with one coin on the first network. `send` asks for a transaction. */
export async function fundedEngine(options) {
  const wallet = await connectedEngine(options)
  await wallet.commands.getTestFunds(wallet.account, options.networks[0].chainId)
  return { ...wallet, send: (transaction, token) => wallet.page.request('eth_sendTransaction', [transaction], token) }
}

export async function connectedEngine(options) {
  const wallet = await unlockedEngine(options)
  const page = wallet.dapp()
  await Promise.all([page.request('eth_requestAccounts'), wallet.approve({ account: wallet.account })])
  return { ...wallet, page }
}
