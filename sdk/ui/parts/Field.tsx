import { computed, type ReadonlySignal, type Signal, signal } from '@preact/signals'
import type { VNode } from 'preact'
import { useEffect, useId, useRef } from 'preact/hooks'

interface FieldProps {
  label: string
  value: Signal<string>
  /** `word` and `phrase` are secrets that stay readable while they are typed. */
  kind?: 'text' | 'lines' | 'word' | 'phrase' | 'password' | 'new-password'
  hint?: string
  focus?: boolean
}

const phraseFields = signal(0)
/** Whether a field for a phrase, or for a word of one, is on screen. */
export const isPhraseWanted: ReadonlySignal<boolean> = computed(() => phraseFields.value > 0)

export function Field({ label, value, kind = 'text', hint, focus }: FieldProps): VNode {
  const id = useId()
  const control = useRef<HTMLInputElement & HTMLTextAreaElement>(null)
  useEffect(() => void (focus && control.current?.focus()), [focus])
  useEffect(() => {
    if (kind !== 'phrase' && kind !== 'word') return
    phraseFields.value++
    return () => void phraseFields.value--
  }, [kind])

  const props = {
    id,
    ref: control,
    value: value.value,
    onInput: () => {
      value.value = control.current?.value ?? ''
    },
    'aria-describedby': hint && `${id}-hint`,
    // The host guards these against a dapp that grabs the keyboard.
    'data-secret': kind === 'text' || kind === 'lines' ? undefined : '',
    // A browser's spell checker may send the text to its maker, and autofill would keep it.
    spellcheck: false,
    autocapitalize: 'none' as const,
    autocomplete: { password: 'current-password', 'new-password': 'new-password' }[kind as string] ?? 'off',
  }
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {kind === 'phrase' || kind === 'lines' ? (
        <textarea {...props} rows={kind === 'phrase' ? 4 : 2} />
      ) : kind.endsWith('password') ? (
        <input {...props} type="password" />
      ) : (
        <input {...props} type="text" />
      )}
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  )
}
