import { useSignal } from '@preact/signals'
import type { VNode } from 'preact'
import type { Hex } from 'sparekey/chain'
import { Action } from '../page/Action.tsx'
import { addressIn } from '../page/addressIn.ts'
import type { Dapp, Report } from '../page/dapp.ts'
import { Field } from '../page/Field.tsx'
import { changeAuthority } from './record.ts'

const roles = [
  ['user', 'User'],
  ['admin', 'Admin'],
] as const

export function Enrol({ dapp, id, isRoot }: { dapp: Dapp; id: Hex; isRoot: boolean }): VNode {
  const typed = useSignal('')
  const chosenRole = useSignal('user')

  async function enrol(report: Report): Promise<void> {
    const account = addressIn('Member’s address', typed.value)
    const role = isRoot && chosenRole.value === 'admin' ? 'admin' : 'user'
    await changeAuthority(dapp, id, { type: 'enrol', account, role }, report)
    typed.value = ''
  }

  return (
    <section class="card panel">
      <h2>Enrol a member</h2>
      <Field
        label="Member’s address"
        value={typed}
        hint="This is public and permanent. It counts once the member has accepted."
      />
      {isRoot && (
        <Field label="Role" value={chosenRole} options={roles} hint="An admin enrols users and manages only its own." />
      )}
      <Action primary work={enrol}>
        Enrol
      </Action>
    </section>
  )
}
