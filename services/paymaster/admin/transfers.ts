import type { BaseWallet } from 'ethers'
import * as v from 'valibot'
import { estimateFees } from '../../../sdk/chain/fees.ts'
import { type Address, formatAmount, type Hex, isSameAddress, RpcError, zeroAddress } from '../../../sdk/chain/index.ts'
import * as wire from '../../../sdk/chain/wire.ts'
import { entryPoints } from '../../../sdk/userop/entryPoint.ts'
import { paymasterContract, stakeContract } from '../chain/contracts.ts'
import { type FundsSource, readFunds } from '../chain/readFunds.ts'
import { AdminError } from './AdminError.ts'

export interface Treasury extends FundsSource {
  chainId: number | bigint
  /** The contract's owner. Without it, the page says what to send from the owner's wallet. */
  ownerKey?: BaseWallet
}

const units = 'must be a whole number of the smallest unit in a string'
const amountOrNone = v.pipe(
  v.string(units),
  v.regex(/^\d{1,60}$/, units),
  v.transform((digits) => BigInt(digits)),
)
const amount = v.pipe(amountOrNone, v.minValue(1n, 'must be above zero'))
const version = v.picklist(['0.6', '0.7', '0.8'])
const delay = 'must be from 1 second to 365 days'

export const transferSchema = v.variant('kind', [
  v.object({ kind: v.literal('topUp'), version, amount }),
  v.object({
    kind: v.literal('addStake'),
    version,
    amount: amountOrNone,
    // The delay can never be shortened, so a slip of the finger could lock the stake for good.
    delaySeconds: v.pipe(v.number(delay), v.integer(delay), v.minValue(1, delay), v.maxValue(365 * 86_400, delay)),
  }),
  v.object({ kind: v.literal('unlockStake'), version }),
  v.object({ kind: v.literal('withdrawStake'), version, to: wire.address }),
  v.object({ kind: v.literal('withdrawDeposit'), version, to: wire.address, amount }),
  v.object({ kind: v.literal('withdrawToken'), token: wire.address, to: wire.address, amount }),
])
export type Transfer = v.InferOutput<typeof transferSchema>

interface Call {
  to: Address
  value: bigint
  data: Hex
}

export interface PreparedTransfer extends Call {
  /** The owner. Anyone may send a top-up. */
  from: Address
  /** Null unless the service can send it. `sendTransfer` takes it back, so that a repeat cannot pay twice. */
  nonce: number | null
}

/** @throws AdminError If the transfer would fail or lose the money. */
export async function prepareTransfer(treasury: Treasury, transfer: Transfer): Promise<PreparedTransfer> {
  const { node, paymaster, ownerKey } = treasury
  await checkTransfer(treasury, transfer)
  const from = await paymasterContract.read(node, paymaster, 'owner', [])
  const call = { from, ...callOf(transfer, paymaster) }
  const canSend = ownerKey !== undefined && isSameAddress(ownerKey.address, from)
  if (canSend) {
    const balance = await node.getBalance(from)
    if (balance <= call.value) {
      throw new AdminError(400, `The owner holds ${formatAmount(balance)}, too little for this and its gas.`)
    }
  }
  // Another's wallet may be funded later, so only a call with no value can be tried for it.
  if (canSend || call.value === 0n) await node.estimateGas(call).catch(refuseIfReverted)
  return { ...call, nonce: canSend ? Number(await node.getTransactionCount(from)) : null }
}

/** @returns The transaction's hash, before it is mined. */
export async function sendTransfer(treasury: Treasury, transfer: Transfer, reviewedNonce: number): Promise<Hex> {
  const { node, chainId, ownerKey } = treasury
  const { nonce, ...call } = await prepareTransfer(treasury, transfer)
  if (nonce === null || !ownerKey) throw new AdminError(400, "The service does not have the owner's key.")
  if (nonce !== reviewedNonce) {
    throw new AdminError(
      409,
      'The owner has sent a transaction since this review. It may be this one: check the balances.',
    )
  }
  const [gas, fees, { baseFeePerGas }] = await Promise.all([
    node.estimateGas(call),
    estimateFees(node),
    node.getBlock(),
  ])
  const prices = baseFeePerGas == null ? { type: 0, gasPrice: fees.maxFeePerGas } : fees
  const signed = await ownerKey.signTransaction({ ...call, ...prices, chainId, nonce, gasLimit: (gas * 5n) / 4n })
  return node.sendRawTransaction(signed as Hex).catch(refuseIfReverted)
}

function refuseIfReverted(error: unknown): never {
  throw error instanceof RpcError ? new AdminError(400, `The chain refuses this: ${error.message}`) : error
}

async function checkTransfer(treasury: Treasury, transfer: Transfer): Promise<void> {
  const fault = (field: string, message: string): AdminError =>
    new AdminError(400, message, { field: `transfer.${field}` })
  if ('to' in transfer) {
    const token = transfer.kind === 'withdrawToken' ? [transfer.token] : []
    const sinks = [zeroAddress, treasury.paymaster, ...Object.values(entryPoints), ...token]
    if (sinks.some((sink) => isSameAddress(sink, transfer.to))) {
      throw fault('to', 'This is the zero address, the paymaster, an EntryPoint or the token. Give a wallet.')
    }
  }
  if (transfer.kind === 'withdrawToken') return
  const held = (await readFunds(treasury)).find(({ version }) => version === transfer.version)
  if (!held) throw fault('version', `The service does not use EntryPoint v${transfer.version}.`)
  if (transfer.kind === 'withdrawDeposit' && transfer.amount > held.deposit) {
    throw fault('amount', `The deposit is only ${formatAmount(held.deposit)}.`)
  }
  if (transfer.kind === 'addStake' && transfer.delaySeconds < held.unstakeDelaySeconds) {
    throw fault('delaySeconds', `The delay is ${held.unstakeDelaySeconds} seconds, and cannot be shortened.`)
  }
}

function callOf(transfer: Transfer, paymaster: Address): Call {
  const { encodeCall } = paymasterContract
  const call = (data: Hex, value = 0n): Call => ({ to: paymaster, value, data })
  if (transfer.kind === 'withdrawToken') {
    return call(encodeCall('withdrawToken', [transfer.token, transfer.to, transfer.amount]))
  }
  const entryPoint = entryPoints[transfer.version]
  switch (transfer.kind) {
    case 'topUp':
      return { to: entryPoint, value: transfer.amount, data: stakeContract.encodeCall('depositTo', [paymaster]) }
    case 'addStake':
      return call(encodeCall('addStake', [entryPoint, transfer.delaySeconds]), transfer.amount)
    case 'unlockStake':
      return call(encodeCall('unlockStake', [entryPoint]))
    case 'withdrawStake':
      return call(encodeCall('withdrawStake', [entryPoint, transfer.to]))
    case 'withdrawDeposit':
      return call(encodeCall('withdrawDeposit', [entryPoint, transfer.to, transfer.amount]))
  }
}
