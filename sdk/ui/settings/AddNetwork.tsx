import { useSignal } from '@preact/signals'
import type { VNode } from 'preact'
import { knownChains, type Preset } from '../../wallet/networkSetup/knownChains.ts'
import type { NetworkDraft } from '../../wallet/networkSetup/saveNetwork.ts'
import { Field } from '../parts/Field.tsx'
import { FormScreen } from '../parts/FormScreen.tsx'
import { useUrlFields } from './useUrlFields.tsx'

interface AddNetworkProps {
  preset: Preset | undefined
  add(draft: NetworkDraft): Promise<void>
  onBack(): void
}

export function AddNetwork({ preset, add, onBack }: AddNetworkProps): VNode {
  const typedId = useSignal('')
  const name = useSignal('')
  const currency = useSignal('ETH')
  const { fields, urls } = useUrlFields(preset ?? {}, preset)
  const chainId = preset?.chainId ?? Number(typedId.value)
  const known = knownChains.find((chain) => chain.chainId === chainId)

  async function submit(): Promise<void> {
    if (!Number.isSafeInteger(chainId) || chainId < 1) throw new Error('A chain id is a whole number above 0.')
    await add({ chainId, name: name.value, currency: currency.value, urls })
  }

  return (
    <FormScreen title={`Add ${preset?.name ?? 'a network'}`} action="Check and add" submit={submit} onBack={onBack}>
      {!preset && <Field label="Chain id" value={typedId} />}
      {known ? (
        <p class="muted">
          {known.name} is chain {chainId}, with the coin {known.currency}
          {known.tokens && `. It comes with ${known.tokens.map(({ symbol }) => symbol).join(', ')}`}.
        </p>
      ) : (
        <div class="pair">
          <Field label="Name" value={name} />
          <Field label="Coin symbol" value={currency} />
        </div>
      )}
      {fields}
    </FormScreen>
  )
}
