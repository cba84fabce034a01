import { accountContract, type Call } from '../../account/index.ts'
import { recoverySteps } from '../../account/recovererIntent.ts'
import { decodeGrant } from '../../account/sessions/terms.ts'
// Not from the index, whose readers would be bundled into the wallet.
import { notaryAddresses } from '../../as2/addresses.generated.ts'
import { defineFromSignatures } from '../../chain/contract.ts'
import { type Address, type Hex, isSameAddress } from '../../chain/index.ts'
import { entryPointVersion } from '../../userop/index.ts'
import type { Effect } from '../storage/activity.ts'
import { assetEffect } from './assetEffects.ts'

const fileRegistry = defineFromSignatures(['function certify(bytes32 hash, uint64 size)'])
export const depositContract = defineFromSignatures(['function withdrawTo(address to, uint256 amount)'])

/** The calls that this call data makes as `account`. */
export function callsOf(account: Address, callData: Hex): readonly Call[] {
  const single = accountContract.decodeCall('execute', callData)
  if (single) return [{ to: single[0], value: single[1], data: single[2] }]
  return accountContract.decodeCall('executeBatch', callData)?.[0] ?? [{ to: account, value: 0n, data: callData }]
}

/** What an operation of `account` does, read from the very call data that is signed. */
export function effectsOf(account: Address, callData: Hex): Effect[] {
  const [key, calls = []] = accountContract.decodeCall('actAsSessionKey', callData) ?? []
  if (key) return [{ type: 'bySessionKey', key }, ...calls.map((call) => outsideEffect(account, call))]
  const effects = callsOf(account, callData).map(
    (call) =>
      (isSameAddress(call.to, account) && call.value === 0n && ownEffect(call.data)) || outsideEffect(account, call),
  )
  return effects.length > 0 ? effects : [{ type: 'nothing' }]
}

/** The coin that the effects send. */
export function valueSentBy(effects: readonly Effect[]): bigint {
  return effects.reduce((sum, effect) => sum + ('value' in effect ? effect.value : 0n), 0n)
}

function ownEffect(data: Hex): Effect | undefined {
  const creation = accountContract.decodeCall('createContract', data)
  if (creation) return { type: 'createContract', value: creation[0], bytes: creation[1].length / 2 - 1 }
  const set = accountContract.decodeCall('setRecoverer', data)
  if (set) return { type: 'setRecoverer', key: set[0], delaySeconds: set[1], feeAllowance: set[2] }
  const removal = accountContract.decodeCall('removeRecoverer', data)
  if (removal) return { type: 'removeRecoverer', key: removal[0] }
  const grant = decodeGrant(data)
  if (grant) return { type: 'grantSessionKey', ...grant }
  const ending = accountContract.decodeCall('revokeSessionKey', data)
  if (ending) return { type: 'revokeSessionKey', key: ending[0] }
  const handOver = accountContract.decodeCall('transferOwnership', data)
  if (handOver) return { type: 'handOver', newOwner: handOver[0] }
  const listing = accountContract.decodeCall('listPaymaster', data)
  if (listing) return { type: 'listPaymaster', paymaster: listing[0], listed: listing[1] }
  const later = accountContract.decodeCall('setLaterEntryPoint', data)
  if (later) return { type: 'setLaterEntryPoint', entryPoint: later[0] }
  const revocation = accountContract.decodeCall('cancelRecoveryAndRevoke', data)
  if (revocation) return { type: 'cancelRecovery', revoke: revocation[0] }
  if (accountContract.decodeCall('cancelRecovery', data)?.[0] === false) return { type: 'cancelRecovery' }

  const recovery = accountContract.decodeCall('actAsRecoverer', data)
  const step = recovery && recoverySteps[recovery[1]]
  return step && { type: 'recoveryStep', step, key: recovery[0], newOwner: recovery[2] }
}

function outsideEffect(account: Address, call: Call): Effect {
  const { to, value, data } = call
  if (data === '0x') return { type: 'send', to, value }
  const file =
    isSameAddress(to, notaryAddresses.FileRegistry) && value === 0n && fileRegistry.decodeCall('certify', data)
  if (file) return { type: 'certifyFile', hash: file[0], size: file[1] }
  const isNotary = Object.values(notaryAddresses).some((address) => isSameAddress(address, to))
  if (isNotary && value === 0n) return { type: 'notaryCall', to, data }
  const withdrawal = entryPointVersion(to) && value === 0n && depositContract.decodeCall('withdrawTo', data)
  // One to anybody else stays an unknown call, which `hidesPower`.
  if (withdrawal && isSameAddress(withdrawal[0], account)) return { type: 'withdrawDeposit', amount: withdrawal[1] }
  const asset = !hasPowerOver(account, to) && assetEffect(call)
  if (asset) return 'from' in asset && isSameAddress(asset.from ?? '', account) ? { ...asset, from: undefined } : asset
  return { type: 'unknownCall', to, value, selector: data.slice(0, 10) as Hex, bytes: data.length / 2 - 1 }
}

/** A call to the account could add a recoverer, and one to an EntryPoint could move the deposit. */
export function hasPowerOver(account: Address, to: Address): boolean {
  return isSameAddress(to, account) || entryPointVersion(to) !== undefined
}

/** Whether an effect is an unexplained call to the account or an EntryPoint, which could hide anything at all. */
export function hidesPower(account: Address, effect: Effect): boolean {
  return effect.type === 'unknownCall' && hasPowerOver(account, effect.to)
}
