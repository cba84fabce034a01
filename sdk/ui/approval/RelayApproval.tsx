import type { VNode } from 'preact'
import type { RelayQuestion } from '../../wallet/index.ts'
import { Fact } from '../parts/Identity.tsx'
import { Screen } from '../parts/Screen.tsx'
import { formatFee } from '../parts/text.ts'
import { useCommands } from '../shell.ts'
import { Decision } from './Decision.tsx'

export function RelayApproval({
  approval: { id, network, purpose, payer, to, data },
}: {
  approval: RelayQuestion & { id: string }
}): VNode {
  const { approve } = useCommands()
  const cost = payer && formatFee(payer.cost, network.currency)
  return (
    <Screen title="A plain transaction" footer={<Decision id={id} ready onApprove={() => approve(id, {})} />}>
      <p>{purpose}</p>
      <p class="card">
        {payer?.canPay
          ? `This wallet's own key sends it on ${network.name}, and pays up to ${cost}.`
          : `Send it on ${network.name} from any wallet, with no value, and then approve here. Its sender pays the gas and gains no power over the account.`}
      </p>
      <Fact label="To" value={to} copy />
      <Fact label="Data" value={data} copy oneLine />
      {payer && (
        <Fact
          label={payer.canPay ? 'From' : `Or put ${cost} on this wallet's key, and start again`}
          value={payer.address}
          copy
        />
      )}
    </Screen>
  )
}
