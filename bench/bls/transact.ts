import { deflateRawSync } from 'node:zlib'
import { getBytes } from 'ethers'
import * as v from 'valibot'
import { erc20 } from '../../sdk/assets/index.ts'
import type { Address } from '../../sdk/chain/index.ts'
import * as wire from '../../sdk/chain/wire.ts'
import { entryPointContract } from '../../sdk/userop/entryPoint.ts'
import type { BundleCall } from '../../sdk/userop/index.ts'
import { DEVNET_CHAIN_ID } from '../../services/devnet/startNode.ts'
import type { Arena } from '../gas/arena.ts'
import { type Payment, preVerificationGas } from './crowd.ts'

/** Of a whole signed transaction. `unmeteredGas` is the part that only `preVerificationGas` pays for. */
export type Cost = { bytes: number; deflatedBytes: number; gas: number; unmeteredGas: number }

const receipt = v.object({ status: wire.quantity, gasUsed: wire.quantity, logs: v.array(wire.log) })

export async function transact({ node, signer }: Arena, call: BundleCall): Promise<Cost> {
  const signed = await signer.signTransaction({
    ...call,
    chainId: DEVNET_CHAIN_ID,
    nonce: Number(await node.getTransactionCount((await signer.getAddress()) as Address)),
    gasLimit: 25_000_000,
    maxFeePerGas: 2_400_000_000,
    maxPriorityFeePerGas: 1_100_000_000,
  })
  const { status, gasUsed, logs } = await node.rpc('eth_sendRawTransactionSync', [signed], receipt)
  if (status !== 1n) throw new Error(`A transaction to ${call.to} reverted.`)
  const bytes = getBytes(signed)
  const deflatedBytes = Math.min(bytes.length, deflateRawSync(bytes, { level: 9 }).length)
  const metered = logs
    .flatMap((log) => entryPointContract.decodeEvent('UserOperationEvent', log) ?? [])
    .reduce((sum, { actualGasUsed }) => sum + actualGasUsed - preVerificationGas, 0n)
  return { bytes: bytes.length, deflatedBytes, gas: Number(gasUsed), unmeteredGas: Number(gasUsed - metered) }
}

/** Sends a bundle, sees that it made `payments`, and undoes it so that every bundle starts from the same state. */
export async function tryBundle(arena: Arena, call: BundleCall, payments: readonly Payment[]): Promise<Cost> {
  const { node } = arena
  const balances = (): Promise<bigint[]> =>
    Promise.all(payments.map(({ token, recipient }) => erc20.read(node, token, 'balanceOf', [recipient])))

  const snapshot = await node.rpc('evm_snapshot', [], v.string())
  const before = await balances()
  const cost = await transact(arena, call)
  const isPaid = (await balances()).every((after, at) => after - (before[at] as bigint) === payments[at]?.amount)
  if (!isPaid) throw new Error(`A bundle of ${payments.length} to ${call.to} left a recipient unpaid.`)
  await node.rpc('evm_revert', [snapshot], v.literal(true))
  return cost
}
