// A wagmi dapp. `announceWallets` is all that it needs of Sparekey.
import {
  type Connector,
  connect,
  createConfig,
  getBalance,
  getConnection,
  getConnectors,
  http,
  sendTransaction,
  waitForTransactionReceipt,
  watchConnection,
  watchConnectors,
} from '@wagmi/core'
import { announceWallets } from 'sparekey/client'
import { BaseError, formatEther, getAddress, parseEther } from 'viem'
import { anvil } from 'viem/chains'

const walletList = document.querySelector('#wallets') as HTMLElement
const account = document.querySelector('#account') as HTMLElement
const balance = document.querySelector('#balance') as HTMLElement
const form = document.querySelector('form') as HTMLFormElement
const output = document.querySelector('output') as HTMLOutputElement

const { networks } = await (await fetch('config.json')).json()
const config = createConfig({ chains: [anvil], transports: { [anvil.id]: http(networks[0].nodeUrl) } })

// wagmi makes a connector of each EIP-6963 wallet, and this announces the host as one.
announceWallets()

watchConnectors(config, { onChange: showWallets })
watchConnection(config, { onChange: showAccount })
showWallets(getConnectors(config))

form.onsubmit = (event) => {
  event.preventDefault()
  report(send(new FormData(form).get('to') as string))
}

function showWallets(connectors: readonly Connector[]): void {
  if (connectors.length > 0) walletList.replaceChildren(...connectors.map(connectButton))
}

function connectButton(connector: Connector): HTMLButtonElement {
  const button = document.createElement('button')
  button.textContent = `Connect ${connector.name}`
  button.onclick = () => report(connect(config, { connector, chainId: anvil.id }).then(() => 'Connected.'))
  return button
}

async function showAccount(): Promise<void> {
  const { address } = getConnection(config)
  walletList.hidden = Boolean(address)
  form.hidden = !address
  if (!address) return
  account.textContent = address
  balance.textContent = `${formatEther((await getBalance(config, { address })).value)} ETH`
}

async function send(to: string): Promise<string> {
  const hash = await sendTransaction(config, { to: getAddress(to), value: parseEther('0.01'), chainId: anvil.id })
  const { blockNumber } = await waitForTransactionReceipt(config, { hash })
  await showAccount()
  return `Sent in ${hash}, block ${blockNumber}`
}

async function report(outcome: Promise<string>): Promise<void> {
  output.value = 'Waiting for the wallet…'
  output.value = await outcome.catch((error) => (error instanceof BaseError ? error.shortMessage : error.message))
}
