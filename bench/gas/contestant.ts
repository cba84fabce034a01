import type { Wallet } from 'ethers'
import type { Call } from '../../sdk/account/index.ts'
import type { Address, Hex } from '../../sdk/chain/index.ts'
import { digestOf } from '../../sdk/keys/index.ts'
import { type Domain, type EntryPointVersion, type Operation, toSignable } from '../../sdk/userop/index.ts'
import { encodeCall } from './arena.ts'

/** One kind of account on one EntryPoint: a row of the table. */
export interface Contestant {
  name: string
  version: EntryPointVersion
  factory: Address
  factoryData(owner: Address): Hex
  callData(call: Call): Hex
  sign(owner: Wallet, operation: Operation, domain: Domain): Hex
  /** If the first operation also adds a recoverer: its call, which ends with `payment`. */
  withRecoverer?(account: Address, payment: Call): Promise<Pick<Operation, 'callData' | 'callGasLimit'>>
}

export const RECOVERY_DELAY_SECONDS = 7 * 86_400

/** SimpleAccount's wire format, which Solady's account and ours also speak. */
export const simpleFormat: Pick<Contestant, 'factoryData' | 'callData' | 'sign'> = {
  factoryData: (owner) => encodeCall('createAccount(address,uint256)', owner, 0),
  callData: ({ to, value, data }) => encodeCall('execute(address,uint256,bytes)', to, value, data),
  sign: (owner, operation, domain) => owner.signingKey.sign(digestOf(toSignable(operation, domain))).serialized as Hex,
}
