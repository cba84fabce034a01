import type { ComponentChildren, VNode } from 'preact'
import type { UnlockedState } from '../../wallet/index.ts'
import { useShell } from '../shell.ts'
import { formatBalance } from './text.ts'

const mask = '••••'

/** A balance or a past amount, which the user may hide from onlookers. Never for what is about to be approved. */
export function Concealable({ children }: { children: ComponentChildren }): VNode {
  const state = useShell().wallet.state.value
  if (state.status === 'unlocked' && !state.hideBalances) return <>{children}</>
  return (
    <span role="img" aria-label="Hidden">
      {mask}
    </span>
  )
}

/** A sentence whose numbers are hidden along with the balances. */
export function WithAmounts({ text }: { text: string }): VNode {
  const parts = text.split(/(\b\d[\d.,]*\b)/)
  return <>{parts.map((part, place) => (place % 2 ? <Concealable key={place}>{part}</Concealable> : part))}</>
}

/** A balance in the coin, where only text will do. */
export function concealableBalance({ hideBalances }: UnlockedState, balance: bigint, currency: string): string {
  return `${hideBalances ? mask : formatBalance(balance)} ${currency}`
}
