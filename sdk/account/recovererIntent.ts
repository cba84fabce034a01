import { type Address, type Hex, isSameAddress, zeroAddress } from '../chain/index.ts'
import type { Intent } from '../userop/index.ts'
import { accountContract } from './calls.ts'
import { nonceKeyBaseOf } from './nonceKeyBase.ts'
import { requireOtherKey } from './ownerCalls.ts'
import type { AccountStatus, Recoverer } from './status.ts'

/** In the order of the contract's `Step`. */
export const recoverySteps = ['start', 'withdraw', 'finish'] as const

export type RecoveryStep = { key: Address } & ({ step: 'start'; newOwner: Address } | { step: 'withdraw' | 'finish' })

/**
 * A recoverer's intent. The account pays for it, from that key's allowance.
 * @throws With the reason, if the account as it stands would refuse the step.
 */
export function recovererIntent(status: AccountStatus, request: RecoveryStep, stubSignature: Hex): Intent {
  const { key, step } = request
  const newOwner = checkStep(status, request)
  return {
    sender: status.address,
    callData: accountContract.encodeCall('actAsRecoverer', [key, recoverySteps.indexOf(step), newOwner]),
    stubSignature,
    nonceKey: nonceKeyBaseOf(key),
  }
}

export function findRecoverer({ recoverers }: AccountStatus, key: Address): Recoverer | undefined {
  return recoverers.find((recoverer) => isSameAddress(recoverer.key, key))
}

/** Returns the new owner that the step names. */
function checkStep(status: AccountStatus, request: RecoveryStep): Address {
  const { recovery } = status
  const recoverer = findRecoverer(status, request.key)
  if (!recoverer) throw new Error(`${request.key} is not a recoverer of this account on this network.`)

  if (request.step === 'start') {
    const rival = recovery && findRecoverer(status, recovery.starter)
    if (rival === recoverer) throw new Error('This key has a recovery running. Withdraw it to start anew.')
    if (rival && rival.delaySeconds <= recoverer.delaySeconds) {
      throw new Error('Another recovery is running, and only a recoverer with a shorter delay can replace it.')
    }
    return requireOtherKey(status, request.newOwner, 'the new owner')
  }

  if (!recovery) throw new Error('No recovery is running.')
  if (request.step === 'finish') return recovery.newOwner
  if (!isSameAddress(recovery.starter, request.key))
    throw new Error('Only the key that started a recovery can withdraw it.')
  return zeroAddress
}
