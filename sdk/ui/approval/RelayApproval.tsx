import type { VNode } from 'preact'
import type { RelayQuestion } from '../../wallet/index.ts'
import { Button } from '../parts/Button.tsx'
import { FormScreen } from '../parts/FormScreen.tsx'
import { Fact } from '../parts/Identity.tsx'
import { useCommands } from '../shell.ts'

export function RelayApproval({
  approval: { id, network, to, data },
}: {
  approval: RelayQuestion & { id: string }
}): VNode {
  const { approve, reject } = useCommands()
  return (
    <FormScreen title="Send this transaction" action="I have sent it" submit={() => approve(id, {})}>
      <p class="muted">
        The operation is signed. Send it on {network.name} from any wallet, with no value. Whoever sends it pays the gas
        and gains no power over the account.
      </p>
      <Fact label="To" value={to} copy />
      <Fact label="Data" value={data} copy oneLine />
      <Button look="link" onClick={() => reject(id)}>
        I will not send it
      </Button>
    </FormScreen>
  )
}
