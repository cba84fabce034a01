import { type Address, defineContract, type Hex } from '../chain/index.ts'
import type { Intent } from '../userop/index.ts'
import { sparekeyAccountAbi, sparekeyFactoryAbi } from './contracts.generated.ts'
import { type AccountOrigin, accountAddress } from './factory.ts'

export const accountContract = defineContract(sparekeyAccountAbi)
export const factoryContract = defineContract(sparekeyFactoryAbi)

export interface Call {
  to: Address
  value: bigint
  data: Hex
}

/** Call data that makes all of `calls` or none. */
export function encodeCalls(calls: readonly Call[]): Hex {
  const [only] = calls
  return only && calls.length === 1
    ? accountContract.encodeCall('execute', [only.to, only.value, only.data])
    : accountContract.encodeCall('executeBatch', [calls])
}

/** The owner's intent to make `calls`, creating the account first if need be. */
export function ownerIntent(origin: AccountOrigin, calls: readonly Call[], stubSignature: Hex): Intent {
  const factoryData = factoryContract.encodeCall('createAccount', [origin.firstOwner, origin.index])
  return {
    sender: accountAddress(origin),
    creation: { factory: origin.factory, factoryData },
    callData: encodeCalls(calls),
    stubSignature,
  }
}
