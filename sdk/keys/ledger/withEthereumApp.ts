import { explainLedger } from './explainLedger.ts'

type AppClass = typeof import('@ledgerhq/hw-app-eth').default
type TransportClass = typeof import('@ledgerhq/hw-transport-webhid').default
export type EthereumApp = InstanceType<AppClass>

/** Left alone, the library tells Ledger's servers the chain and the contract of what is signed. */
const noServers = { calServiceURL: null, cryptoassetsBaseURL: null, nftExplorerBaseURL: null, pluginBaseURL: null }

let lastTurn: Promise<unknown> | undefined

/** Opens a Ledger for `work` alone, then leaves it to other programs. Calls take turns. */
export function withEthereumApp<T>(work: (app: EthereumApp) => Promise<T>): Promise<T> {
  const run = (): Promise<T> => openFor(work).catch((error) => Promise.reject(explainLedger(error)))
  const turn = lastTurn ? lastTurn.then(run, run) : run()
  lastTurn = turn
  return turn
}

async function openFor<T>(work: (app: EthereumApp) => Promise<T>): Promise<T> {
  if (!Object(globalThis.navigator).hid) {
    throw new Error('This browser cannot reach a Ledger: it has no WebHID. Use Chrome, Edge or Brave on a computer.')
  }
  const { App, Transport } = await loadLibrary()
  const transport = await Transport.create()
  // The library waits for ever on a device that was pulled out, in an exchange and in `close` alike.
  const unplugged = new Promise<never>((_, reject) => transport.on('disconnect', reject))
  try {
    return await Promise.race([unplugged, work(new App(transport, undefined, noServers))])
  } finally {
    await Promise.race([unplugged, transport.close()]).catch(() => {})
  }
}

// The `try` also lets a bundler build a dapp that has not installed these.
async function loadLibrary(): Promise<{ App: AppClass; Transport: TransportClass }> {
  try {
    // The library uses Node's Buffer, even while it loads.
    if (!globalThis.Buffer) Object.assign(globalThis, { Buffer: (await import('buffer/index.js')).default.Buffer })
    const app = await import('@ledgerhq/hw-app-eth')
    const transport = await import('@ledgerhq/hw-transport-webhid')
    // TypeScript takes these for CommonJS, but bundlers load the ES modules, whose default is the class.
    return { App: app.default as unknown as AppClass, Transport: transport.default as unknown as TransportClass }
  } catch (cause) {
    const packages = '@ledgerhq/hw-app-eth, @ledgerhq/hw-transport-webhid and buffer'
    throw new Error(`Ledger's library could not be loaded. Reload the page; a build needs ${packages}.`, { cause })
  }
}
