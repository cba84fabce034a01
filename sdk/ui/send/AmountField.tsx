import { type Signal, useSignal } from '@preact/signals'
import type { VNode } from 'preact'
import { AmbiguousAmountError, parseAmount } from '../../assets/parseAmount.ts'
import { formatAmount } from '../../chain/index.ts'
import { Button } from '../parts/Button.tsx'
import { Concealable } from '../parts/Concealable.tsx'
import { Field } from '../parts/Field.tsx'
import { visible } from '../parts/text.ts'
import type { Sendable } from './sendables.ts'

/** Stands in the field for all that the fee leaves, whose amount only the review can know. */
const maxWord = 'Max'

export interface Amount {
  text: Signal<string>
  /** Whether the fee may come out of this asset. */
  paysFees(asset: Sendable): boolean
  /** Fills the field with an amount that is not open to another reading. */
  fill(amount: bigint, decimals: number): void
  /** @throws With the cause, unless it is an amount that the account has. */
  read(asset: Sendable): bigint | 'max'
}

export function useAmount({ hasPaymaster }: { hasPaymaster: boolean }): Amount {
  const text = useSignal('')
  const filled = useSignal('')
  const paysFees = ({ address, standard }: Sendable): boolean => !address || (hasPaymaster && standard === 'erc20')
  return {
    text,
    paysFees,
    fill(amount, decimals) {
      filled.value = formatAmount(amount, decimals)
      text.value = filled.value
    },
    read(asset) {
      const { standard, decimals, balance } = asset
      if (standard === 'erc721') return 1n
      if (paysFees(asset) && isMax(text.value)) return 'max'
      const amount = parseAmount(text.value, decimals, text.value === filled.value ? '.' : undefined)
      if (amount === 0n) throw new Error('The amount must be more than zero.')
      if (balance !== undefined && amount > balance) throw new Error('That is more than the account holds.')
      return amount
    },
  }
}

export function AmountField({ amount, asset }: { amount: Amount; asset: Sendable }): VNode {
  const { decimals, balance, unit } = asset
  function takeAll(): void {
    if (amount.paysFees(asset)) amount.text.value = maxWord
    else amount.fill(balance ?? 0n, decimals)
  }
  const readings = readingsOf(amount, asset)
  return (
    <>
      <div class="row bottom">
        <Field label="Amount" value={amount.text} />
        <Button onClick={takeAll} disabled={!balance}>
          Max
        </Button>
      </div>
      {readings.length > 0 && (
        <fieldset class="question">
          <legend>{amount.text.value.trim()} can be read in two ways. Which do you mean?</legend>
          <div class="row wrap even">
            {readings.map((reading) => (
              <Button key={String(reading)} onClick={() => amount.fill(reading, 3)}>
                {formatAmount(reading, 3)} {visible(unit)}
              </Button>
            ))}
          </div>
        </fieldset>
      )}
      {balance !== undefined && (
        <small class="under">
          The account holds <Concealable>{formatAmount(balance, decimals)}</Concealable> {visible(unit)}.
          {amount.paysFees(asset) &&
            isMax(amount.text.value) &&
            ' All of it goes but for the fee. The review shows the exact amount.'}
        </small>
      )}
    </>
  )
}

function isMax(text: string): boolean {
  return text.trim().toLowerCase() === maxWord.toLowerCase()
}

/** In thousandths, as an ambiguous amount has three digits after its mark. */
function readingsOf(amount: Amount, asset: Sendable): bigint[] {
  try {
    amount.read(asset)
  } catch (error) {
    if (error instanceof AmbiguousAmountError) {
      return (['.', ','] as const).map((mark) => parseAmount(amount.text.value, 3, mark))
    }
  }
  return []
}
