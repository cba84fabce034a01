import type { VNode } from 'preact'
import type { Address } from '../../chain/index.ts'
import { drillRequest, type SigningRequest, type UnlockedState } from '../../wallet/index.ts'
import { Sign } from '../keys/Gather.tsx'
import { keyOf, nameOf } from '../keys/kinds.ts'
import { FormScreen } from '../parts/FormScreen.tsx'
import { Fact } from '../parts/Identity.tsx'
import { Warning } from '../parts/Notice.tsx'
import { usePage } from '../parts/usePage.ts'
import { useCommands } from '../shell.ts'

/** For an owner that was changed on another device. The wallet never takes the chain's word for that. */
export function ClaimOwner({ state, owner, onBack }: { state: UnlockedState; owner: Address; onBack(): void }): VNode {
  const { confirmOwner } = useCommands()
  const { selected, network } = state
  const [drill, go] = usePage<SigningRequest | undefined>(undefined)
  const key = keyOf(state, owner)

  if (drill)
    return (
      <Sign
        signer={key}
        request={drill}
        action="Continue"
        onSigned={() => confirmOwner(selected.address, owner).then(onBack)}
        onBack={go(undefined)}
      />
    )
  return (
    <FormScreen
      title="Is this the right owner?"
      action="Sign with it to confirm"
      submit={() => go(drillRequest(network.chainId, selected.address, key))()}
      onBack={onBack}
    >
      <Fact label={`Owner on ${network.name}: ${nameOf(state, owner)}`} value={owner} />
      <Warning>
        Go on only if you chose this owner yourself, and nobody else has its key. The wallet will then offer to give it
        your other networks too.
      </Warning>
    </FormScreen>
  )
}
