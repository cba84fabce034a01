import { useSignal } from '@preact/signals'
import type { VNode } from 'preact'
import { type Identity, setEditorCall } from 'sparekey/as2'
import { Action } from '../page/Action.tsx'
import { addressIn } from '../page/addressIn.ts'
import type { Dapp, Report } from '../page/dapp.ts'
import { Field } from '../page/Field.tsx'
import { AddressLink } from './AddressLink.tsx'
import { changeIdentity } from './record.ts'

export function Editors({ dapp, identity: { owner, editors } }: { dapp: Dapp; identity: Identity }): VNode {
  const typed = useSignal('')
  const isOwner = owner === dapp.wallets.account.value

  async function allow(report: Report): Promise<void> {
    const call = setEditorCall(addressIn('Editor’s address', typed.value), true)
    await changeIdentity(dapp, () => call, report)
    typed.value = ''
  }

  return (
    <section class="card panel">
      <h2>Who may set them</h2>
      <p>{editors.length === 0 ? 'Only the owner.' : 'The owner, and these editors:'}</p>
      {editors.length > 0 && (
        <ol class="records" aria-label="Editors">
          {editors.map((editor) => (
            <li key={editor} class="identity-entry">
              <AddressLink address={editor} />
              {isOwner && (
                <Action work={(report) => changeIdentity(dapp, () => setEditorCall(editor, false), report)}>
                  Remove
                </Action>
              )}
            </li>
          ))}
        </ol>
      )}
      {isOwner && (
        <>
          <Field
            label="Editor’s address"
            value={typed}
            hint="An editor can set, replace and delete any of your attributes, by looking up your address. What it publishes stays in the chain’s history."
          />
          <Action work={allow}>Allow this editor</Action>
        </>
      )}
    </section>
  )
}
