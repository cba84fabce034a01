import type { VNode } from 'preact'
import { useId } from 'preact/hooks'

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
