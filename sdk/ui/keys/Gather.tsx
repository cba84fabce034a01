import { useSignal } from '@preact/signals'
import type { VNode } from 'preact'
import { useEffect, useState } from 'preact/hooks'
import type { Address, Hex } from '../../chain/index.ts'
import { combineSignatures, digestOf, type KeyDescriptor } from '../../keys/index.ts'
import { requestFor, requestToFile, requestToLink, type SigningRequest, signableOf } from '../../wallet/index.ts'
import { Button } from '../parts/Button.tsx'
import { FormScreen } from '../parts/FormScreen.tsx'
import { Fact } from '../parts/Identity.tsx'
import { Alert } from '../parts/Notice.tsx'
import { saveFile } from '../parts/saveFile.ts'
import { shortAddress } from '../parts/text.ts'
import { usePage } from '../parts/usePage.ts'
import { useTask } from '../parts/useTask.ts'
import { useKeys, useShell } from '../shell.ts'
import { ChooseKey } from './ChooseKey.tsx'
import { kindOf } from './kinds.ts'
import { RequestInput } from './RequestInput.tsx'
import { isAtHand, SignOne, type SignProps } from './SignOne.tsx'

/** Gets any key's signature. `action` labels the last step, where there is one. */
export function Sign({ signer: given, action, ...props }: SignProps<KeyDescriptor> & { action: string }): VNode {
  // The wallet may learn more of the key along the way, which must not swap the screen under the user.
  const [signer] = useState(given)
  return isAtHand(signer) ? (
    <SignOne signer={signer} {...props} />
  ) : (
    <Gather signer={signer} action={action} {...props} />
  )
}

/** Collects signatures here, and by link or file from keys that are elsewhere. */
export function Gather({
  signer,
  request,
  action,
  onSigned,
  onBack,
}: SignProps<KeyDescriptor> & { action: string }): VNode {
  const { wallet, config } = useShell()
  const { keyNames } = useKeys()
  const signatures = useSignal<Record<Address, Hex>>({})
  const [signing, go] = usePage<KeyDescriptor | undefined>(undefined)
  const checking = useTask()
  const [members, needed] = signer.kind === 'threshold' ? [signer.members, signer.threshold] : [[signer], 1]

  function add(id: Address, signature: Hex): void {
    signatures.value = { ...signatures.value, [id]: signature }
    go(undefined)()
  }

  /** Returns how many signatures were new. Each is checked, so one bad member cannot spoil the rest. */
  async function merge(reply: SigningRequest): Promise<number> {
    if (digestOf(signableOf(reply)) !== digestOf(signableOf(request))) throw new Error('This answers another request.')
    const offered = members.filter(({ id }) => reply.signatures[id] && !signatures.value[id])
    const invalid: Address[] = []
    for (const { id } of offered) {
      const signature = reply.signatures[id] as Hex
      if (await wallet.commands.isSignedBy(request, id, signature)) add(id, signature)
      else invalid.push(id)
    }
    if (invalid.length > 0) throw new Error(`The signature of ${invalid.join(' and ')} is not valid, and was left out.`)
    return offered.length
  }
  useEffect(() => void checking.run(() => merge(request)), [])

  if (signing?.kind === 'remote') {
    const use = async (key: KeyDescriptor): Promise<void> => {
      if (key.id !== signing.id) throw new Error(`That key's id is ${key.id}, not ${signing.id}.`)
      await wallet.commands.rememberKey(key)
      go(key)()
    }
    return (
      <ChooseKey
        title="Where is this key?"
        purpose="use"
        asMember={signing.id !== signer.id}
        withBls={signing.id === signer.id}
        onKey={use}
        onBack={go(undefined)}
      />
    )
  }
  if (signing) {
    return (
      <Sign
        signer={signing}
        request={request}
        action="Continue"
        onSigned={(signature) => add(signing.id, signature)}
        onBack={go(undefined)}
      />
    )
  }

  const current = { ...requestFor(request, signer), signatures: signatures.value }
  const count = Object.keys(signatures.value).length
  const combined = (): Hex =>
    signer.kind === 'threshold' ? combineSignatures(signer, signatures.value) : (signatures.value[signer.id] as Hex)
  return (
    <FormScreen
      title={`Signatures: ${Math.min(count, needed)} of ${needed}`}
      action={action}
      disabled={count < needed}
      submit={() => onSigned(combined())}
      onBack={onBack}
    >
      <ul class="list" aria-label="Signers">
        {members.map((member) => (
          <li key={member.id} class="row">
            <span class="lines">
              <strong>{keyNames[member.id] ?? kindOf(member)}</strong>
              <small class="mono">{shortAddress(member.id)}</small>
            </span>
            {signatures.value[member.id] ? (
              <span class="tag confirmed">Signed</span>
            ) : (
              <Button look="link" onClick={go(member)}>
                {member.kind === 'remote' ? 'I have this key' : 'Sign'}
              </Button>
            )}
          </li>
        ))}
      </ul>
      <Alert>{checking.error}</Alert>
      <p class="muted">
        Pass this on. It holds the signatures so far and no secret, and opens under Security, "Sign for someone".
      </p>
      <Fact label="Link" value={requestToLink(current, config.hostUrl)} copy oneLine />
      <Button onClick={() => save(current)}>Save as file</Button>
      {count < needed && (
        <RequestInput
          label="Their answer"
          onRequest={async (reply) => {
            if ((await merge(reply)) === 0) throw new Error('This holds no new signature.')
          }}
        />
      )}
    </FormScreen>
  )
}

function save(request: SigningRequest): void {
  saveFile('sparekey-request.json', requestToFile(request), 'application/json')
}
