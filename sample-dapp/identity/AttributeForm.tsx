import { useSignal } from '@preact/signals'
import type { VNode } from 'preact'
import { setAttributeCall } from 'sparekey/as2'
import type { Address } from 'sparekey/chain'
import { Action } from '../page/Action.tsx'
import type { Dapp, Report } from '../page/dapp.ts'
import { Field } from '../page/Field.tsx'
import { changeIdentity } from './record.ts'
import { parseValue, valueTypes } from './valueText.ts'

export function AttributeForm({ dapp, owner }: { dapp: Dapp; owner: Address }): VNode {
  const name = useSignal('')
  const type = useSignal('string')
  const value = useSignal('')
  const isList = type.value.endsWith('[]')

  async function set(report: Report): Promise<void> {
    const call = setAttributeCall(owner, name.value.trim(), parseValue(type.value, value.value))
    await changeIdentity(dapp, () => call, report)
    name.value = ''
    value.value = ''
  }

  return (
    <section class="card panel">
      <h2>Set an attribute</h2>
      <p class="fact">
        <strong>Attributes are public and permanent.</strong> Anyone can read them, and deleting one does not take it
        out of the chain’s history. Put nothing private here.
      </p>
      <div class="row">
        <Field label="Name" value={name} hint="One of the same name is replaced." />
        <Field label="Type" value={type} options={valueTypes} />
      </div>
      <Field
        label="Value"
        value={value}
        type={isList ? 'lines' : 'text'}
        hint={isList ? 'One item a line, up to 32.' : undefined}
      />
      <Action primary work={set}>
        Publish the attribute
      </Action>
    </section>
  )
}
