import type { Address, NodeClient } from '../../../sdk/chain/index.ts'
import { type EntryPointVersion, entryPoints } from '../../../sdk/userop/entryPoint.ts'
import { stakeContract } from './contracts.ts'

export interface FundsSource {
  node: NodeClient
  paymaster: Address
  versions: readonly EntryPointVersion[]
  /** A deposit below this is low. 0.05 of the coin by default. */
  lowBalanceWei?: bigint
}

/** What the paymaster holds in one EntryPoint. */
export interface Funds {
  version: EntryPointVersion
  entryPoint: Address
  deposit: bigint
  isLow: boolean
  stake: bigint
  /** False from the moment that the stake is unlocked. */
  isStaked: boolean
  unstakeDelaySeconds: number
  /** When an unlocked stake can be withdrawn, in seconds of the chain's clock. Otherwise 0. */
  withdrawTime: number
}

export const defaultLowBalanceWei = 5n * 10n ** 16n

export function readFunds(source: FundsSource): Promise<Funds[]> {
  const { node, paymaster, versions, lowBalanceWei = defaultLowBalanceWei } = source
  return Promise.all(
    versions.map(async (version) => {
      const entryPoint = entryPoints[version]
      const info = await stakeContract.read(node, entryPoint, 'getDepositInfo', [paymaster])
      const [deposit, isStaked, stake, unstakeDelaySeconds, withdrawTime] = info
      const isLow = deposit < lowBalanceWei
      return { version, entryPoint, deposit, isLow, stake, isStaked, unstakeDelaySeconds, withdrawTime }
    }),
  )
}
