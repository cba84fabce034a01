import { useSignal } from '@preact/signals'
import type { VNode } from 'preact'
import { type Fees, formatAmount } from '../../chain/index.ts'
import type { OperationReview } from '../../wallet/index.ts'
import { TaskButton } from '../parts/Button.tsx'
import { Field } from '../parts/Field.tsx'
import { Select } from '../parts/Select.tsx'
import { useReading } from '../parts/useReading.ts'
import { useCommands } from '../shell.ts'
import { blocksNote, bundlerNote, type Note, percentText } from './likelihoodText.ts'
import { parseGwei } from './parseGwei.ts'

const strategies = [
  ['economy', 'Economy'],
  ['standard', 'Standard'],
  ['fast', 'Fast'],
  ['legacy', 'Legacy'],
  ['custom', 'Custom'],
] as const

export function FeeChoice({ approval }: { approval: OperationReview }): VNode {
  const { retry, recentPrices } = useCommands()
  const { fees: strategy, network, price, sharing } = approval
  const { prices, speeds } = price.state === 'ready' ? price : {}
  const { value: blocks } = useReading(() => recentPrices(network.chainId), {
    subject: `${network.chainId}`,
    revision: price.state,
  })
  const isEditing = useSignal(false)
  const maxFee = useSignal('')
  const priorityFee = useSignal('')
  const chosen = isEditing.value || typeof strategy === 'object' ? 'custom' : strategy

  function choose(place: number): void {
    const name = strategies[place]?.[0] ?? 'standard'
    isEditing.value = name === 'custom'
    if (name !== 'custom') return void retry({ fees: name })
    maxFee.value = prices ? formatAmount(prices.maxFeePerGas, 9) : ''
    priorityFee.value = prices ? formatAmount(prices.maxPriorityFeePerGas, 9) : ''
  }

  function readCustom(): Fees {
    const maxFeePerGas = parseGwei(maxFee.value, 'The greatest price')
    const maxPriorityFeePerGas = parseGwei(priorityFee.value, 'The tip')
    if (maxFeePerGas === 0n) throw new Error('The greatest price must be more than 0.')
    if (maxPriorityFeePerGas > maxFeePerGas) throw new Error('The tip is part of the price, so it cannot be greater.')
    return { maxFeePerGas, maxPriorityFeePerGas }
  }

  /** What is typed, as soon as it can be read. */
  function judged(): Fees | undefined {
    if (chosen !== 'custom') return prices
    try {
      return readCustom()
    } catch {
      // The fields are empty where the review opened with custom prices.
      return maxFee.value || priorityFee.value ? undefined : prices
    }
  }

  const fees = judged()
  const isOnlyTyped =
    fees &&
    prices &&
    (fees.maxFeePerGas !== prices.maxFeePerGas || fees.maxPriorityFeePerGas !== prices.maxPriorityFeePerGas)
  const caveat = isOnlyTyped ? 'These prices are not in use yet.' : 'Prices move, and the bundler has its own floor.'
  const notes: Note[] =
    sharing?.chosen === 'shared'
      ? [{ text: 'The aggregator decides when a shared operation goes.' }]
      : [blocksNote(blocks, fees), bundlerNote(fees, speeds?.least) ?? { text: caveat }]
  const likelihood = (
    <p class="likelihood" aria-live={chosen === 'custom' ? 'polite' : 'off'}>
      {notes.map(({ text, isWarning }) => (
        <small class={isWarning ? 'doubt' : undefined}>{text}</small>
      ))}
    </p>
  )

  return (
    <>
      <Select
        label="Speed"
        value={strategies.findIndex(([name]) => name === chosen)}
        options={strategies.map(([name, text], place) => {
          const offered = name !== 'custom' && speeds?.[name]
          return [
            place,
            offered && blocks?.length ? `${text} · ${percentText(blocks, offered)} of recent blocks` : text,
          ]
        })}
        onChange={choose}
      />
      {chosen === 'custom' && (
        <div class="pair prices">
          <Field label="Greatest price, gwei" value={maxFee} />
          <Field label="Tip, gwei" value={priorityFee} />
        </div>
      )}
      {likelihood}
      {chosen === 'custom' && <TaskButton work={() => retry({ fees: readCustom() })}>Use these prices</TaskButton>}
    </>
  )
}
