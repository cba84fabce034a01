// What the owner does to the account itself. Each function refuses, with the reason, what the contract would.
import { type Address, type Hex, parseAddress, zeroAddress } from '../chain/index.ts'
import { accountContract, type Call } from './calls.ts'
import type { AccountStatus, Recoverer } from './status.ts'

/** The nonce key of the owner's cancel, so that no stuck operation queues before it. No recoverer can use it. */
export const cancelNonceKey = 1n

/** The contract keeps a delay in 32 bits: 136 years. */
const maxDelaySeconds = 2 ** 32 - 1
const maxFeeAllowance = 2n ** 96n - 1n

type Account = Pick<AccountStatus, 'address' | 'owner'>

/**
 * Adds a recoverer or changes its terms.
 * @param allowInstant Must be set for a delay of 0, with which the key can take the account at once.
 */
export function setRecovererCall(
  account: Account,
  { key, delaySeconds, feeAllowance }: Recoverer,
  { allowInstant = false }: { allowInstant?: boolean } = {},
): Call {
  const id = requireOtherKey(account, key, 'a recoverer')
  if (delaySeconds < 0) throw new Error('A delay cannot be negative.')
  if (delaySeconds > maxDelaySeconds) throw new Error('That delay is too long; the limit is 136 years.')
  if (!Number.isInteger(delaySeconds)) throw new Error('A delay is a whole number of seconds.')
  if (delaySeconds === 0 && !allowInstant) {
    throw new Error(
      'With no delay this key can take the account at once, and you cannot cancel. Confirm that you mean it.',
    )
  }
  if (feeAllowance < 0n) throw new Error('A fee allowance cannot be negative.')
  if (feeAllowance > maxFeeAllowance) throw new Error('That fee allowance is too large.')
  return selfCall(account, accountContract.encodeCall('setRecoverer', [id, delaySeconds, feeAllowance]))
}

export function removeRecovererCall(account: Pick<Account, 'address'>, key: Address): Call {
  return selfCall(account, accountContract.encodeCall('removeRecoverer', [key]))
}

/** Must be the last call of its batch. */
export function handOverCall(account: Account, newOwner: Address): Call {
  const id = requireOtherKey(account, newOwner, 'the new owner')
  return selfCall(account, accountContract.encodeCall('transferOwnership', [id]))
}

/** @param revoke The starter that the user saw, to remove it too. Naming it spares an honest replacement. */
export function cancelRecoveryCall(account: Pick<Account, 'address'>, revoke?: Address): Call {
  const data = revoke
    ? accountContract.encodeCall('cancelRecoveryAndRevoke', [revoke])
    : accountContract.encodeCall('cancelRecovery', [false])
  return selfCall(account, data)
}

/** Creates a contract whose constructor sees the account as its sender. The account logs `ContractCreated`. */
export function createContractCall(account: Pick<Account, 'address'>, creationCode: Hex, value = 0n): Call {
  return selfCall(account, accountContract.encodeCall('createContract', [value, creationCode]))
}

export function requireOtherKey({ address, owner }: Account, key: Address, role: string): Address {
  const id = parseAddress(key)
  if (id === zeroAddress) throw new Error(`The zero address cannot be ${role}: nobody has its key.`)
  if (id === parseAddress(address))
    throw new Error(`The account itself cannot be ${role}. Use a key, not the account's address.`)
  if (id === parseAddress(owner)) throw new Error(`This key owns the account already, so it cannot be ${role}.`)
  return id
}

function selfCall({ address }: Pick<Account, 'address'>, data: Hex): Call {
  return { to: address, value: 0n, data }
}
