import type { Address, Hex } from '../../chain/index.ts'
import type { ActivityItem } from '../../wallet/history/merge.ts'

/** Where a row is on the chain, as far as it is. */
export interface Landing {
  blockNumber?: bigint
  transactionHash?: Hex
  operationHash?: Hex
  /** In wei, whoever paid it. */
  fee?: bigint
  paymaster?: Address
  /** What the paymaster took for it. */
  tokenFee?: { token: Address; amount: bigint }
}

export function landingOf({ entry, line }: ActivityItem): Landing {
  if (line) {
    const { blockNumber, transactionHash, operation, tokenFee } = line
    const { hash, fee, paymaster } = operation ?? {}
    return { blockNumber, transactionHash, operationHash: hash, fee, paymaster, tokenFee }
  }
  const outcome = entry?.outcome
  if (!outcome || !('hash' in outcome)) return {}
  const { blockNumber, transactionHash, hash, fee } = outcome
  const payment = entry?.payment
  const tokenFee =
    payment && payment.way !== 'sponsored' && payment.charged !== undefined
      ? { token: payment.most.token, amount: payment.charged }
      : undefined
  return { blockNumber, transactionHash, operationHash: hash, fee, paymaster: payment?.paymaster, tokenFee }
}
