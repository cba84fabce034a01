import { certifyCall, type FileDigest, readCertifications, receiptCertifies } from 'sparekey/as2'
import type { Hex, Network, NodeClient, TransactionReceipt } from 'sparekey/chain'
import type { Wallet } from 'sparekey/client'
import type { WalletChoice } from '../wallets/walletChoice.ts'

export type SigningStep = 'connecting' | 'approving' | 'confirming'

export interface SignFileOptions {
  wallets: WalletChoice
  network: Network
  node: NodeClient
  onStep: (step: SigningStep) => void
  /** Has no effect once the wallet has been asked to send: only the user can withdraw that. */
  signal?: AbortSignal
}

const receiptPollMs = 500
const receiptTimeoutMs = 180_000

/** Has the wallet certify a file. Resolves with the transaction's hash once our own node shows the record. */
export async function signFile(file: FileDigest, options: SignFileOptions): Promise<Hex> {
  const { wallets, network, node, onStep, signal } = options
  onStep('connecting')
  const { wallet, account: signer } = await wallets.requireAccount()
  await requireChain(wallet, network)
  // A call to an address with no contract would succeed, cost a fee and record nothing.
  await readCertifications(node, file.hash, { limit: 0n })
  signal?.throwIfAborted()

  onStep('approving')
  // The chain id makes the wallet refuse if it changes network after the check above.
  const transaction = { from: signer, chainId: `0x${network.chainId.toString(16)}`, ...certifyCall(file) }
  const hash = (await wallet.provider.request({ method: 'eth_sendTransaction', params: [transaction] })) as Hex

  onStep('confirming')
  if (!receiptCertifies(await waitForReceipt(node, hash), file, signer)) {
    throw new Error('The transaction was included but recorded no signature; try again.')
  }
  return hash
}

async function requireChain({ info, provider }: Wallet, network: Network): Promise<void> {
  const chainId = Number(await provider.request({ method: 'eth_chainId' }))
  if (chainId === network.chainId) return
  throw new Error(
    `${info.name} is on chain ${chainId}; switch it to ${network.name} (chain ${network.chainId}) to sign.`,
  )
}

/** Sparekey answers once the transaction is included, but other wallets answer sooner and our node may lag. */
async function waitForReceipt(node: NodeClient, hash: Hex): Promise<TransactionReceipt> {
  const deadline = Date.now() + receiptTimeoutMs
  while (Date.now() < deadline) {
    const receipt = await node.getTransactionReceipt(hash).catch((cause: unknown) => {
      throw new Error('The signature was sent, but the node did not confirm it; check the file before signing again.', {
        cause,
      })
    })
    if (receipt) return receipt
    await new Promise((resolve) => setTimeout(resolve, receiptPollMs))
  }
  throw new Error('The signature was sent but is not on chain yet; check the file later, before signing again.')
}
