// The smallest dapp: find a wallet, connect, send.
import { discoverWallets, type Wallet } from 'sparekey/client'

const walletList = document.querySelector('#wallets') as HTMLElement
const account = document.querySelector('#account') as HTMLElement
const form = document.querySelector('form') as HTMLFormElement
const output = document.querySelector('output') as HTMLOutputElement

// Called again whenever a wallet arrives or leaves. The extension arrives only when the user clicks it.
discoverWallets((wallets) => walletList.replaceChildren(...wallets.map(connectButton)))

function connectButton(wallet: Wallet): HTMLButtonElement {
  const button = document.createElement('button')
  button.textContent = `Connect ${wallet.info.name}`
  button.onclick = () => report(connect(wallet))
  return button
}

async function connect({ provider }: Wallet): Promise<string> {
  showAccount((await provider.request({ method: 'eth_requestAccounts' })) as string[])
  provider.on('accountsChanged', showAccount)
  form.onsubmit = (event) => {
    event.preventDefault()
    const [from, to] = [account.textContent, new FormData(form).get('to')]
    // With the devnet's chain id, a wallet that is on a real network refuses.
    const transaction = { from, to, value: `0x${(10n ** 16n).toString(16)}`, chainId: '0x7a69' }
    report(provider.request({ method: 'eth_sendTransaction', params: [transaction] }).then((hash) => `Sent in ${hash}`))
  }
  return 'Connected.'
}

function showAccount([address = '']: string[]): void {
  account.textContent = address
  walletList.hidden = Boolean(address)
  form.hidden = !address
}

async function report(outcome: Promise<string>): Promise<void> {
  output.value = 'Waiting for the wallet…'
  output.value = await outcome.catch((error: Error) => error.message)
}
