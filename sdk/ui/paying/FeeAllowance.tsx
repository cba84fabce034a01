import { useSignal } from '@preact/signals'
import type { VNode } from 'preact'
import { parseAmount } from '../../assets/parseAmount.ts'
import { type Address, formatAmount, roundAmount } from '../../chain/index.ts'
import type { TokenAmount } from '../../wallet/index.ts'
import { Field } from '../parts/Field.tsx'
import { FormScreen } from '../parts/FormScreen.tsx'
import { Fact } from '../parts/Identity.tsx'
import { formatTokenFee, visible } from '../parts/text.ts'
import { useCommands } from '../shell.ts'

export interface AllowanceNeed {
  spender: Address
  /** What one operation needs. */
  least: TokenAmount
}

interface FeeAllowanceProps {
  need: AllowanceNeed
  payer: { account: Address; chainId: number }
  onBack(): void
}

const suggestedOperations = 10n

export function FeeAllowance({ need: { spender, least }, payer, onBack }: FeeAllowanceProps): VNode {
  const { allowPaymaster } = useCommands()
  const { token, decimals, amount } = least
  const symbol = visible(least.symbol)
  const typed = useSignal(formatAmount(roundAmount(amount * suggestedOperations, 2, 'up'), decimals))

  async function review(): Promise<void> {
    const cap = parseAmount(typed.value, decimals)
    if (cap < amount) throw new Error(`This operation alone needs ${formatTokenFee(least)}. Choose at least that.`)
    await allowPaymaster(payer, { token, spender, cap })
  }

  return (
    <FormScreen title={`Pay fees in ${symbol}`} action="Review the allowance" submit={review} onBack={onBack}>
      <p class="muted">
        To be paid before, the paymaster needs an allowance. Giving it is an operation of its own; then you come back to
        the one that is waiting.
      </p>
      <Field
        label={`Cap, in ${symbol}`}
        value={typed}
        hint={`The most that it can take in all. An operation like this one uses up to ${formatTokenFee(least)} of it.`}
      />
      <div class="card effect">
        <Fact label="Token" value={token} />
        <Fact label="Paymaster" value={spender} />
      </div>
      <small>You can end it at any time under Allowances.</small>
    </FormScreen>
  )
}
