import { type Address, estimateFees, type Fees } from '../../chain/index.ts'
import type { Operation } from '../../userop/index.ts'
import type { Context } from '../context.ts'

/** Who pays for the transaction that carries an operation without a bundler: the first key of the wallet's phrase. */
export interface Payer {
  address: Address
  fees: Fees
  /** About the most that it will pay. */
  cost: bigint
  canPay: boolean
}

/** The transaction, the EntryPoint, and the account's creation and validation, with the dearest single key. */
const overheadGas = 700_000n

/** Undefined for a wallet without a phrase. */
export async function findPayer(
  { profile, networks }: Context,
  chainId: number,
  operation: Operation,
): Promise<Payer | undefined> {
  const key = profile.current.value.keys.find((known) => known.kind === 'phrase' && known.position === 0)
  if (!key) return undefined
  const node = networks.node(chainId)
  const [fees, balance] = await Promise.all([estimateFees(node), node.getBalance(key.id)])
  const cost = (operation.callGasLimit + overheadGas) * fees.maxFeePerGas
  return { address: key.id, fees, cost, canPay: balance >= cost }
}
