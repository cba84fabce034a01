// Plain transactions: the wallet's own key pays for them, or the user takes them to another wallet.

import { estimateFees } from '../../chain/fees.ts'
import type { Address, Fees, Hex, Network } from '../../chain/index.ts'
import { sendTransaction } from '../../keys/sendTransaction.ts'
import type { Site } from '../../provider/index.ts'
import type { Context } from '../context.ts'

interface PlainCall {
  to: Address
  data: Hex
}

/** The first key of the wallet's phrase, and the most that one transaction may cost it. */
export interface Payer {
  address: Address
  fees: Fees
  gas: bigint
  cost: bigint
  canPay: boolean
}

/** With a payer that can pay, approving sends it. Otherwise approving says that the user has sent it. */
export interface RelayQuestion extends PlainCall {
  type: 'relay'
  site?: Site
  network: Network
  purpose: string
  payer?: Payer
}

/** Undefined for a wallet without a phrase. */
export async function findPayer(
  { profile, networks }: Context,
  chainId: number,
  gas: bigint,
): Promise<Payer | undefined> {
  const key = profile.current.value.keys.find((known) => known.kind === 'phrase' && known.position === 0)
  if (!key) return undefined
  const node = networks.node(chainId)
  const [fees, balance] = await Promise.all([estimateFees(node), node.getBalance(key.id)])
  const cost = gas * fees.maxFeePerGas
  return { address: key.id, fees, gas, cost, canPay: balance >= cost }
}

/** Sends the call at once if it stays within what the user has `approved`, and otherwise asks. */
export async function askToCarry(
  context: Context,
  chainId: number,
  call: PlainCall,
  { approved, signal, ...about }: Pick<RelayQuestion, 'site' | 'purpose'> & { approved?: Payer; signal?: AbortSignal },
): Promise<void> {
  const { networks, keyring, approvals } = context
  const node = networks.node(chainId)
  const gas = ((await node.estimateGas(call)) * 11n) / 10n
  const isCovered = approved?.canPay && gas <= approved.gas
  const payer = isCovered ? approved : await findPayer(context, chainId, gas)
  if (!isCovered)
    await approvals.ask({
      question: { type: 'relay', network: networks.get(chainId), ...call, ...about, payer },
      signal,
    })
  if (payer?.canPay) await sendTransaction(node, keyring.keyAt(0), call, { ...payer.fees, chainId, gasLimit: gas })
}
