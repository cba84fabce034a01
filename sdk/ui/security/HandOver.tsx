import type { VNode } from 'preact'
import type { KeyDescriptor } from '../../keys/index.ts'
import { drillRequest, type SigningRequest, type UnlockedState } from '../../wallet/index.ts'
import { ChooseKey } from '../keys/ChooseKey.tsx'
import { Sign } from '../keys/Gather.tsx'
import { kindOf } from '../keys/kinds.ts'
import { Button } from '../parts/Button.tsx'
import { FormScreen } from '../parts/FormScreen.tsx'
import { Fact } from '../parts/Identity.tsx'
import { Success, Warning } from '../parts/Notice.tsx'
import { usePage } from '../parts/usePage.ts'
import { useCommands } from '../shell.ts'

export function HandOver({
  state: { selected, network, networks },
  onBack,
}: {
  state: UnlockedState
  onBack(): void
}): VNode {
  const { act } = useCommands()
  const [{ newOwner, drill, tested }, go] = usePage<{
    newOwner?: KeyDescriptor
    drill?: SigningRequest
    tested?: boolean
  }>({})

  if (!newOwner) {
    return (
      <ChooseKey
        title="Choose the new owner"
        purpose="grant"
        withBls
        onKey={(key) => go({ newOwner: key })()}
        onBack={onBack}
      >
        The account keeps its address, its funds and its recoverers.
      </ChooseKey>
    )
  }
  if (drill)
    return (
      <Sign
        signer={newOwner}
        request={drill}
        action="Continue"
        onSigned={go({ newOwner, tested: true })}
        onBack={go({ newOwner })}
      />
    )

  return (
    <FormScreen
      title="Hand over"
      action="Hand over"
      onBack={go({})}
      submit={() => act(selected, network.chainId, { type: 'handOver', newOwner }).then(onBack)}
    >
      <Fact label={`New owner: ${kindOf(newOwner)}`} value={newOwner.id} />
      {tested ? (
        <Success>This key can sign.</Success>
      ) : (
        <>
          <Warning>It takes effect at once. If this key cannot sign, only a recoverer can undo it.</Warning>
          <Button onClick={() => go({ newOwner, drill: drillRequest(network.chainId, selected.address, newOwner) })()}>
            Test the key first
          </Button>
        </>
      )}
      {networks.length > 1 && (
        <p class="muted">
          This changes the owner on {network.name}. Security then offers the same on your other networks.
        </p>
      )}
    </FormScreen>
  )
}
