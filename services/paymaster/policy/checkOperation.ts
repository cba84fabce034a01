import { type Address, formatAmount } from '../../../sdk/chain/index.ts'
import type { Operation, Payment } from '../../../sdk/userop/index.ts'
import type { AcceptedToken, Policy } from './policySchema.ts'
import { Refusal } from './Refusal.ts'
import { isApproval, readCalls } from './readCalls.ts'

/**
 * The rules of a policy that need neither the chain nor the ledger.
 * @throws {Refusal}
 */
export function checkOperation(policy: Policy, operation: Operation, payment: Payment, paymaster: Address): void {
  if (payment.way === 'sponsored') checkFreeGas(policy, operation.sender)
  else acceptedToken(policy, payment.token)
  if (payment.way === 'postpaid' && policy.prepayOnly) {
    throw new Refusal('policy', 'This policy takes tokens only before the operation, from an earlier allowance.')
  }
  checkGasPrice(policy, operation.maxFeePerGas)
  checkCalls(policy, operation, payment.way === 'sponsored' ? undefined : { token: payment.token, spender: paymaster })
}

export function acceptedToken({ tokens }: Policy, token: Address): AcceptedToken {
  const accepted = tokens.find(({ address }) => address === token)
  if (!accepted) throw new Refusal('policy', `This policy does not take the token ${token}.`)
  return accepted
}

function checkFreeGas({ freeGas }: Policy, sender: Address): void {
  if (!freeGas) throw new Refusal('policy', 'This policy sponsors nothing.')
  if (freeGas.addresses !== 'all' && !freeGas.addresses.includes(sender)) {
    throw new Refusal('policy', `This policy does not sponsor ${sender}.`)
  }
}

function checkGasPrice({ maxGasPriceWei }: Policy, price: bigint): void {
  if (maxGasPriceWei === undefined || price <= BigInt(maxGasPriceWei)) return
  const [asked, most] = [price, BigInt(maxGasPriceWei)].map((wei) => formatAmount(wei, 9))
  throw new Refusal('policy', `The gas price of ${asked} gwei is above this policy's ceiling of ${most} gwei.`)
}

function checkCalls(
  { allowedContracts }: Policy,
  { callData }: Operation,
  fee: { token: Address; spender: Address } | undefined,
): void {
  if (!allowedContracts) return
  const calls = readCalls(callData)
  if (!calls) throw new Refusal('policy', 'This policy allows certain contracts only, and cannot read these calls.')
  const stray = calls.find((call) => !allowedContracts.includes(call.to) && !(fee && isApproval(call, fee)))
  if (stray) throw new Refusal('policy', `This policy does not allow calls to ${stray.to}.`)
}
