// The smallest wallet: it frames a dapp, asks the user, and sends through a smart account.
import { factoryAddress, sparekeyAccount } from 'sparekey/account'
import {
  drawTestFunds,
  fetchConfig,
  formatAmount,
  type Hex,
  isSameAddress,
  parseAddress,
  toQuantity,
} from 'sparekey/chain'
import { generatePhrase, keysFromPhrase } from 'sparekey/keys'
import {
  type Connection,
  errorCodes,
  frameTransport,
  ProviderError,
  type RequestHandler,
  serveWallet,
} from 'sparekey/provider'
import { type Call, createAccountClient, entryPoints, explainOperationError, openRoute } from 'sparekey/userop'

const frame = document.querySelector('iframe') as HTMLIFrameElement
const dialog = document.querySelector('dialog') as HTMLDialogElement
const question = dialog.querySelector('pre') as HTMLElement
const approve = dialog.querySelector('[value=approve]') as HTMLButtonElement
const address = document.querySelector('#account') as HTMLElement

const {
  networks: [network],
  sampleDappUrl,
} = await fetchConfig('config.json')
const route = await openRoute(network)

// The key is gone with the page. Keeping one safe is most of a real wallet's work.
const key = keysFromPhrase(generatePhrase())(0)
const account = sparekeyAccount({ factory: factoryAddress, firstOwner: key.id, index: 0n }, key)
const client = createAccountClient(route, account)
await drawTestFunds(route.node, network, account.address)
address.textContent = account.address

serveWallet({
  info: { name: 'Tiny', rdns: 'example.tiny', icon: 'data:image/svg+xml,<svg xmlns="http://www.w3.org/2000/svg"/>' },
  transport: frameTransport(frame),
  connect,
})
// Never a page of this origin, which could reach the key. The server must forbid framing too; see the README.
frame.src = sampleDappUrl

/** Called for each page that the frame shows, so consent ends with the page. */
function connect(connection: Connection): RequestHandler {
  let accounts: string[] = []
  return async ({ method, params }) => {
    switch (method) {
      case 'eth_chainId':
        return toQuantity(BigInt(network.chainId))
      case 'eth_accounts':
        return accounts
      case 'eth_requestAccounts':
        if (accounts.length === 0) await ask(connection, 'see your account')
        accounts = [account.address]
        return accounts
      case 'eth_sendTransaction': {
        if (accounts.length === 0) throw new ProviderError(errorCodes.unauthorized, 'Connect first.')
        const call = readCall(params)
        await ask(connection, `send ${formatAmount(call.value)} ETH\nto ${call.to}\nwith the data ${call.data}`)
        return send(call)
      }
      default:
        throw new ProviderError(errorCodes.unsupportedMethod, `Tiny has no ${method}.`)
    }
  }
}

type Transaction = { from: Hex; to: Hex; value?: Hex; data?: Hex; chainId?: Hex }

/** A dapp can send anything. Only what is read here is shown and signed. */
function readCall(params: unknown): Call {
  try {
    const [{ from, to, value = '0x0', data = '0x', chainId = network.chainId }] = params as [Transaction]
    if (!isSameAddress(from, account.address)) throw new Error('from is another account.')
    if (Number(chainId) !== network.chainId) throw new Error('chainId is another chain.')
    // Such a call can hand over the account or its deposit, and would read as "send 0 ETH".
    const guarded = [account.address, ...Object.values(entryPoints)]
    if (guarded.some((own) => isSameAddress(parseAddress(to), own)))
      throw new Error('to is the account or an EntryPoint.')
    if (BigInt(value) < 0n) throw new Error('value is negative.')
    if (!/^0x([0-9a-f]{2})*$/i.test(data)) throw new Error('data is not hex.')
    return { to: parseAddress(to), value: BigInt(value), data }
  } catch (error) {
    throw new ProviderError(errorCodes.invalidParams, `Bad transaction: ${(error as Error).message}`)
  }
}

/** Not `confirm()`: it would stop this page from answering, and the dapp would take the wallet for gone. */
async function ask({ site, signal }: Connection, wish: string): Promise<void> {
  if (question.textContent) throw new ProviderError(errorCodes.alreadyPending, 'Another request is waiting.')
  question.textContent = `${site.origin} asks to\n${wish}`
  const reject = (): void => dialog.close('reject')
  signal.addEventListener('abort', reject)
  dialog.returnValue = 'reject'
  // The dapp chooses the moment, and could put Approve under a click that is meant for its own page.
  approve.disabled = true
  const arming = setTimeout(() => approve.removeAttribute('disabled'), 700)
  dialog.showModal()
  await new Promise((resolve) => dialog.addEventListener('close', resolve, { once: true }))
  clearTimeout(arming)
  signal.removeEventListener('abort', reject)
  question.textContent = ''
  if (dialog.returnValue !== 'approve') throw new ProviderError(errorCodes.rejected, 'The user rejected the request.')
}

async function send(call: Call): Promise<string> {
  const { success, transactionHash } = await client.send([call]).catch((error) => {
    throw new ProviderError(errorCodes.internal, explainOperationError(error))
  })
  // The bundle's transaction succeeds even if the operation fails, so its hash alone would mislead.
  if (!success) throw new ProviderError(errorCodes.internal, `The operation in ${transactionHash} failed.`)
  return transactionHash
}
