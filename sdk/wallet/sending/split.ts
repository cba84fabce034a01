import type { Address } from '../../chain/index.ts'
import { estimationOf } from '../../keys/estimation.ts'
import type { Call } from '../../userop/index.ts'
import type { AccountOnChain } from '../accounts.ts'
import type { Context } from '../context.ts'
import type { Payment } from '../storage/runs.ts'
import { transferCall } from './transfer.ts'

/** ERC-7562's MAX_USEROP_SIZE, of the packed operation in ABI encoding. */
const maxOperationBytes = 8192
/** Its fields' heads and lengths (15 words), creating the account (3), the batch's head (3), and a paymaster (8). */
const overheadBytes = 29 * 32
/** A fee in a token may add two calls: one that clears an allowance, and one that sets it. */
const feeApprovalBytes = 16 * 32

export function callOf(account: Address, { to, amount, currency: { address } }: Payment): Call {
  return transferCall(account, { to, amount, asset: address && { address, standard: 'erc20' } })
}

/** The payments in their order, in as few operations as public bundlers take with this account's signature. */
export function splitPayments(
  context: Context,
  { account, chainId }: AccountOnChain,
  payments: readonly Payment[],
): Payment[][] {
  const standing = context.lookout.standings.value.find(
    (other) => other.account === account && other.network.chainId === chainId,
  )
  const signer = context.keys.describe(standing?.status?.owner ?? context.accounts.get(account).owner)
  const { stubSignature } = estimationOf(signer, { precompile: false })
  const overhead = overheadBytes + (context.networks.get(chainId).paymaster ? feeApprovalBytes : 0)
  const room = maxOperationBytes - overhead - Math.ceil((stubSignature.length - 2) / 64) * 32

  const parts: Payment[][] = []
  let left = 0
  for (const payment of payments) {
    // A call is five words, and a token's `transfer` three more.
    const bytes = (payment.currency.address ? 8 : 5) * 32
    if (bytes > left) {
      parts.push([])
      left = room
    }
    parts.at(-1)?.push(payment)
    left -= bytes
  }
  return parts
}
