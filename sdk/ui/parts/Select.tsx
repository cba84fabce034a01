import type { VNode } from 'preact'
import { useId } from 'preact/hooks'
import type { UnlockedState } from '../../wallet/index.ts'
import { useCommands } from '../shell.ts'

interface SelectProps {
  label: string
  value: number
  options: (readonly [value: number, text: string])[]
  onChange(value: number): void
}

export function Select({ label, value, options, onChange }: SelectProps): VNode {
  const id = useId()
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select id={id} value={value} onChange={({ currentTarget }) => onChange(Number(currentTarget.value))}>
        {options.map(([option, text]) => (
          <option key={option} value={option}>
            {text}
          </option>
        ))}
      </select>
    </div>
  )
}

/** Nothing while there is only one network. */
export function NetworkSelect({ state: { network, networks } }: { state: UnlockedState }): VNode | null {
  const { selectNetwork } = useCommands()
  const options = networks.map(({ chainId, name }) => [chainId, name] as const)
  return networks.length > 1 ? (
    <Select label="Network" value={network.chainId} options={options} onChange={selectNetwork} />
  ) : null
}
