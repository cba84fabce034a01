import { computed, type ReadonlySignal, signal } from '@preact/signals'
import * as v from 'valibot'
import type { Eip1193Provider } from '../sdk/keys/index.ts'
import type { Signer } from '../sdk/ui/signer/signerDesk.ts'

const provider = v.custom<Eip1193Provider>((value) => typeof Object(value).request === 'function')
const announcement = v.object({
  info: v.object({ uuid: v.string(), name: v.string(), icon: v.optional(v.string()) }),
  provider,
})

/** The wallets that announce themselves by EIP-6963, late ones too, or else the one at `window.ethereum`. */
export function browserWallets(): ReadonlySignal<Signer[]> {
  const announced = signal<Record<string, Signer>>({})
  const injected = signal<unknown>(Object(window).ethereum)

  window.addEventListener('eip6963:announceProvider', (event) => {
    const { detail } = event as CustomEvent<unknown>
    if (!v.is(announcement, detail)) return
    const { uuid, name, icon } = detail.info
    announced.value = { ...announced.value, [uuid]: toSigner(detail.provider, name.slice(0, 40), icon?.trim()) }
  })
  window.addEventListener('ethereum#initialized', () => {
    injected.value = Object(window).ethereum
  })
  window.dispatchEvent(new Event('eip6963:requestProvider'))

  return computed(() => {
    const signers = Object.values(announced.value)
    if (signers.length > 0 || !v.is(provider, injected.value)) return signers
    return [toSigner(injected.value, 'Browser wallet')]
  })
}

function toSigner(wallet: Eip1193Provider, name: string, icon?: string): Signer {
  return {
    name,
    ...(icon?.startsWith('data:image/') && { icon }),
    answer: ({ method, params }) => wallet.request({ method, params }),
  }
}
