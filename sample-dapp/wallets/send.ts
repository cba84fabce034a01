import { signal } from '@preact/signals'
import type { NotaryCall } from 'sparekey/as2'
import {
  type Address,
  type Hex,
  MissingContractError,
  type Network,
  type TransactionReceipt,
  toQuantity,
} from 'sparekey/chain'
import type { Wallet } from 'sparekey/client'
import type { Dapp, Report } from '../page/dapp.ts'

export interface Sent {
  account: Address
  /** From our own node. A bundle's holds other people's logs too, so look for the event that was meant. */
  receipts: TransactionReceipt[]
}

interface BatchStatus {
  status: number
  receipts?: { transactionHash: Hex }[]
}

/** Counts up, so that what is on show is read again at once. */
export const confirmedSends = signal(0)

const pollMs = 300
const patienceMs = 600_000

/**
 * Has the chosen wallet make the calls, in order: with one approval if it can batch, and otherwise one at a time.
 * A wallet that takes a sponsor (ERC-7677) is given this network's.
 * @param build Gets the account that will send them.
 * @throws With a sentence, unless our own node shows all of them included.
 */
export async function send(
  { wallets, network, node }: Dapp,
  build: (account: Address) => NotaryCall[] | Promise<NotaryCall[]>,
  report: Report,
): Promise<Sent> {
  report('Connecting')
  const { wallet, account } = await wallets.requireAccount()
  await requireChain(wallet, network)
  const calls = await build(account)
  // A call to an address with no contract would succeed, cost a fee and record nothing.
  for (const to of new Set(calls.map((call) => call.to))) {
    if ((await node.getCode(to)) === '0x') throw new MissingContractError(`There is no contract at ${to}.`)
  }

  const { provider, info } = wallet
  // The chain id makes the wallet refuse if it changes network after the check above.
  const about = { from: account, chainId: toQuantity(BigInt(network.chainId)) }
  const receipts: TransactionReceipt[] = []
  async function confirm(hash: Hex): Promise<void> {
    report('Waiting for the chain')
    const receipt = await waitFor(() => node.getTransactionReceipt(hash))
    if (receipt.status !== 1n) throw new Error('The transaction failed on the chain, so it recorded nothing.')
    receipts.push(receipt)
  }

  const can = await capabilitiesOf(wallet, about)
  const sponsor = can.takeSponsor ? sponsorOf(network) : undefined
  async function sendBatch(batch: NotaryCall[]): Promise<void> {
    const capabilities = sponsor && { capabilities: { paymasterService: sponsor } }
    const params = [{ version: '2.0.0', ...about, atomicRequired: can.batch, calls: batch, ...capabilities }]
    const { id } = (await provider.request({ method: 'wallet_sendCalls', params })) as { id: string }
    report('Waiting for the chain')
    const outcome = await waitFor(async () => {
      const now = (await provider.request({ method: 'wallet_getCallsStatus', params: [id] })) as BatchStatus
      return now.status >= 200 && (now.status >= 400 || now.receipts) ? now : null
    })
    if (outcome.status >= 300) throw new Error(`${info.name} reports that it did not go through.`)
    for (const { transactionHash } of outcome.receipts ?? []) await confirm(transactionHash)
  }

  try {
    if (calls.length > 1 && can.batch) {
      report(`Approve it in ${info.name}`)
      await sendBatch(calls)
      return { account, receipts }
    }
    for (const [place, call] of calls.entries()) {
      report(`Approve ${calls.length > 1 ? `step ${place + 1} of ${calls.length}` : 'it'} in ${info.name}`)
      if (sponsor) await sendBatch([call])
      else
        await confirm(
          (await provider.request({ method: 'eth_sendTransaction', params: [{ ...about, ...call }] })) as Hex,
        )
    }
    return { account, receipts }
  } catch (cause) {
    if (receipts.length === 0) throw cause
    throw new Error(`Only ${receipts.length} of ${calls.length} steps went through.`, { cause })
  } finally {
    confirmedSends.value++
  }
}

async function requireChain({ info, provider }: Wallet, network: Network): Promise<void> {
  const chainIdNow = async (): Promise<number> => Number(await provider.request({ method: 'eth_chainId' }))
  if ((await chainIdNow()) === network.chainId) return
  await provider
    .request({ method: 'wallet_switchEthereumChain', params: [{ chainId: toQuantity(BigInt(network.chainId)) }] })
    .catch(() => {})
  const chainId = await chainIdNow()
  if (chainId === network.chainId) return
  throw new Error(`${info.name} is on chain ${chainId}; switch it to ${network.name} (chain ${network.chainId}).`)
}

async function capabilitiesOf(
  { provider }: Wallet,
  { from, chainId }: { from: Address; chainId: Hex },
): Promise<{ batch: boolean; takeSponsor: boolean }> {
  const answer = await provider.request({ method: 'wallet_getCapabilities', params: [from, [chainId]] }).catch(() => {})
  const { atomic, paymasterService } = { ...Object(answer)['0x0'], ...Object(answer)[chainId] }
  // `ready` would have the wallet upgrade the user's account, which is not for this page to bring about.
  return { batch: atomic?.status === 'supported', takeSponsor: paymasterService?.supported === true }
}

/** Never with the API key: a policy id is what a page may hold. NERO's dialect is not the one that wallets speak. */
function sponsorOf({ paymaster }: Network): { url: string; context: { policyId?: string } } | undefined {
  if (!paymaster || paymaster.dialect === 'nero') return undefined
  const { url, policyId } = paymaster
  return { url, context: policyId ? { policyId } : {} }
}

async function waitFor<Found>(look: () => Promise<Found | null>): Promise<Found> {
  const deadline = Date.now() + patienceMs
  while (Date.now() < deadline) {
    // It is on its way whatever fails here, and an error would invite a second try.
    const found = await look().catch(() => null)
    if (found) return found
    await new Promise((resolve) => setTimeout(resolve, pollMs))
  }
  throw new Error('It was sent but is not on the chain yet. Look again later, before you send it again.')
}
