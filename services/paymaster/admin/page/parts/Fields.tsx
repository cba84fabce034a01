import type { VNode } from 'preact'
import { useContext, useId } from 'preact/hooks'
import { FaultsContext } from './Form.tsx'

interface FieldProps<Value> {
  label: string
  /** The path by which a fault names it. */
  name?: string
  hint?: string
  value: Value
  onChange(value: Value): void
}

interface InputProps extends FieldProps<string> {
  kind?: 'text' | 'number' | 'address' | 'lines' | 'password'
  unit?: string
  placeholder?: string
}

export function Input({ label, name, hint, value, onChange, kind = 'text', unit, placeholder }: InputProps): VNode {
  const id = useId()
  const fault = useContext(FaultsContext)[name ?? '']
  const props = {
    id,
    name,
    value,
    placeholder,
    class: kind === 'address' || kind === 'lines' ? 'mono' : undefined,
    onInput: (event: Event) => onChange((event.currentTarget as HTMLInputElement).value),
    'aria-invalid': fault !== undefined,
    'aria-describedby': `${id}-unit ${id}-note`,
    spellcheck: false,
    autocomplete: kind === 'password' ? 'current-password' : 'off',
  }
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <div class="control">
        {kind === 'lines' ? (
          <textarea {...props} rows={3} />
        ) : kind === 'password' ? (
          <input {...props} type="password" />
        ) : (
          <input {...props} type="text" inputMode={kind === 'number' ? 'decimal' : undefined} />
        )}
        {unit && <span id={`${id}-unit`}>{unit}</span>}
      </div>
      {(fault ?? hint) && (
        <small id={`${id}-note`} class={fault && 'fault'}>
          {fault ?? hint}
        </small>
      )}
    </div>
  )
}

export function Choice<Value extends string>(props: FieldProps<Value> & { options: Record<Value, string> }): VNode {
  const { label, hint, value, options, onChange } = props
  const id = useId()
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select id={id} value={value} onChange={({ currentTarget }) => onChange(currentTarget.value as Value)}>
        {Object.entries<string>(options).map(([option, text]) => (
          <option key={option} value={option}>
            {text}
          </option>
        ))}
      </select>
      {hint && <small>{hint}</small>}
    </div>
  )
}

export function Check({ label, hint, value, onChange }: FieldProps<boolean>): VNode {
  const id = useId()
  return (
    <div class="check">
      <input
        id={id}
        type="checkbox"
        checked={value}
        aria-describedby={hint && `${id}-note`}
        onChange={({ currentTarget }) => onChange(currentTarget.checked)}
      />
      <label for={id}>{label}</label>
      {hint && <small id={`${id}-note`}>{hint}</small>}
    </div>
  )
}
