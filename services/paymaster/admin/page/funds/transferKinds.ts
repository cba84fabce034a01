import { formatDuration } from '../../../../../sdk/ui/parts/duration.ts'
import type { Transfer } from '../../transfers.ts'

/** What is known of a transfer before its form is filled in. */
export interface Intent {
  kind: Transfer['kind']
  owner: string
  version?: string
  token?: { address: string; symbol: string; decimals: number }
  /** The most that can be taken out. */
  available?: bigint
  delaySeconds?: number
}

interface Kind {
  title: string
  fields: readonly ('amount' | 'to' | 'delay')[]
  about(intent: Intent): string
}

export const transferKinds: Record<Intent['kind'], Kind> = {
  topUp: { title: 'Top up', fields: ['amount'], about: () => 'Adds to the deposit that pays for gas.' },
  withdrawDeposit: {
    title: 'Withdraw',
    fields: ['amount', 'to'],
    about: () => 'Signed quotes may fail if you take what is reserved for them.',
  },
  addStake: {
    title: 'Add stake',
    fields: ['amount', 'delay'],
    about: () => 'Locks the whole stake. Its delay can grow, but never shrink.',
  },
  unlockStake: {
    title: 'Unlock the stake',
    fields: [],
    about: ({ delaySeconds = 0 }) =>
      `Bundlers treat the paymaster as unstaked at once, and may refuse its operations. The stake can be withdrawn after ${formatDuration(delaySeconds)}.`,
  },
  withdrawStake: { title: 'Withdraw the stake', fields: ['to'], about: () => 'Takes out the whole stake.' },
  withdrawToken: {
    title: 'Withdraw',
    fields: ['amount', 'to'],
    about: () => 'Takes out tokens that accounts have paid.',
  },
}
