import { useSignal } from '@preact/signals'
import type { VNode } from 'preact'
import { useEffect } from 'preact/hooks'
import { Icon } from '../sdk/ui/index.ts'

export function AddressBar({ address = '', onOpen }: { address?: string; onOpen(text: string): void }): VNode {
  const text = useSignal(address)
  useEffect(() => {
    text.value = address
  }, [address])

  function submit(event: Event): void {
    event.preventDefault()
    onOpen(text.value)
  }

  return (
    <form class="address-bar" onSubmit={submit}>
      <Icon name="globe" />
      <input
        type="text"
        aria-label="Dapp address"
        placeholder={address ? "Enter a dapp's address" : 'The dapp has moved to an unknown address'}
        inputMode="url"
        enterkeyhint="go"
        autocapitalize="none"
        spellcheck={false}
        value={text.value}
        onInput={({ currentTarget }) => {
          text.value = currentTarget.value
        }}
      />
    </form>
  )
}
