import { useSignal } from '@preact/signals'
import type { VNode } from 'preact'
import { useMemo } from 'preact/hooks'
import { type NotaryCall, prepareAuthority } from 'sparekey/as2'
import type { Address, Hex } from 'sparekey/chain'
import { Action } from '../page/Action.tsx'
import type { Dapp, Report } from '../page/dapp.ts'
import { Field } from '../page/Field.tsx'
import { Memberships } from './Memberships.tsx'
import { foundAuthority } from './record.ts'

export function Organisations({ dapp }: { dapp: Dapp }): VNode {
  const account = dapp.wallets.account.value
  const name = useSignal('')
  // One salt for each name and founder, so that trying again after an unclear failure cannot found two.
  const prepared = useMemo(() => new Map<Address, { id: Hex; call: NotaryCall }>(), [name.value])

  async function found(report: Report): Promise<void> {
    let id: Hex | undefined
    function callFrom(founder: Address): NotaryCall {
      const authority = prepared.get(founder) ?? prepareAuthority(founder, name.value.trim())
      prepared.set(founder, authority)
      id = authority.id
      return authority.call
    }
    await foundAuthority(dapp, callFrom, report)
    location.hash = `#/identity/organisations/${id}`
  }

  return (
    <>
      {account && <Memberships dapp={dapp} account={account} list="joined" />}
      {account && <Memberships dapp={dapp} account={account} list="invited" />}
      <section class="card panel">
        <h2>Found an organisation</h2>
        <p class="quiet">
          Your account becomes its root. Nobody can replace a root that is lost, so use an account that can be
          recovered.
        </p>
        <Field label="Organisation’s name" value={name} hint="Public and permanent. Others can take the same name." />
        <Action primary work={found}>
          Found the organisation
        </Action>
      </section>
    </>
  )
}
