import { useSignal } from '@preact/signals'
import type { ComponentChildren, VNode } from 'preact'
import { formatAmount } from '../../chain/index.ts'
import type { KeyDescriptor } from '../../keys/index.ts'
import type { UnlockedState } from '../../wallet/index.ts'
import { kindOf } from '../keys/kinds.ts'
import { day, units } from '../parts/duration.ts'
import { Field } from '../parts/Field.tsx'
import { FormScreen } from '../parts/FormScreen.tsx'
import { Fact } from '../parts/Identity.tsx'
import { Select } from '../parts/Select.tsx'
import { useCommands } from '../shell.ts'
import { parseAllowance, parseDelay } from './terms.ts'

export interface Terms {
  name: string
  delaySeconds: number
  feeAllowance: bigint
}

interface TermsFormProps {
  title: string
  action: string
  state: UnlockedState
  recoverer: KeyDescriptor
  initial: Terms
  /** Whether `initial` is on chain already, so that a new name alone needs no operation. */
  exists?: boolean
  onDone(): void
  onBack(): void
  children?: ComponentChildren
}

export function TermsForm({
  title,
  action,
  state,
  recoverer,
  initial,
  exists,
  onDone,
  onBack,
  children,
}: TermsFormProps): VNode {
  const { act, nameKey } = useCommands()
  const firstUnit = units.find(([size]) => initial.delaySeconds % size === 0)?.[0] ?? day
  const name = useSignal(initial.name)
  const unit = useSignal<number>(firstUnit)
  const delay = useSignal(String(initial.delaySeconds / firstUnit))
  const allowance = useSignal(formatAmount(initial.feeAllowance))
  const allowInstant = useSignal(false)

  async function submit(): Promise<void> {
    const terms = { delaySeconds: parseDelay(delay.value, unit.value), feeAllowance: parseAllowance(allowance.value) }
    if (exists && terms.delaySeconds === initial.delaySeconds && terms.feeAllowance === initial.feeAllowance) {
      await nameKey(recoverer.id, name.value)
    } else {
      const change = { ...terms, key: recoverer, name: name.value, allowInstant: allowInstant.value }
      await act(state.selected, state.network.chainId, { type: 'setRecoverer', ...change })
    }
    onDone()
  }

  return (
    <FormScreen title={title} action={action} submit={submit} onBack={onBack}>
      <Fact label={kindOf(recoverer)} value={recoverer.id} />
      <Field label="Name" value={name} hint="Kept in this browser only." />
      <div class="pair">
        <Field label="Delay" value={delay} />
        <Select
          label="Unit"
          value={unit.value}
          options={units.map(([size, noun]) => [size, `${noun}s`] as const)}
          onChange={(size) => {
            unit.value = size
          }}
        />
      </div>
      <small>
        How long you have to cancel its recovery. A shorter delay overrules a longer one, so give it to the key you
        trust most.
      </small>
      {Number(delay.value.replace(',', '.') || Number.NaN) === 0 && (
        <label class="notice warning">
          <input
            type="checkbox"
            checked={allowInstant.value}
            onChange={({ currentTarget }) => {
              allowInstant.value = currentTarget.checked
            }}
          />
          I understand that this key can take the account at once.
        </label>
      )}
      <Field
        label={`Fee allowance (${state.network.currency})`}
        value={allowance}
        hint="What its operations may cost the account in all, so that it needs no funds of its own. A thief could burn this much."
      />
      {children}
    </FormScreen>
  )
}
