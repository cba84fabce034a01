import { useSignal } from '@preact/signals'
import type { VNode } from 'preact'
import { useEffect, useMemo } from 'preact/hooks'
import type { Hex } from '../../chain/index.ts'
import { contractSignature } from '../../keys/contractKey.ts'
import { digestOf, type KeyDescriptor, keysFromPhrase } from '../../keys/index.ts'
import { type SigningRequest, signableOf } from '../../wallet/index.ts'
import { Button, TaskButton } from '../parts/Button.tsx'
import { Field } from '../parts/Field.tsx'
import { FormScreen } from '../parts/FormScreen.tsx'
import { Fact } from '../parts/Identity.tsx'
import { Alert, Progress } from '../parts/Notice.tsx'
import { Screen } from '../parts/Screen.tsx'
import { useTask } from '../parts/useTask.ts'
import { useKeys, useShell } from '../shell.ts'
import { signOnDevice } from './devices.ts'
import { PaperForm } from './KeyForms.tsx'
import { kindOf, nameOf } from './kinds.ts'
import { takeTypedKey } from './typedKeys.ts'

export type KeyAtHand = Exclude<KeyDescriptor, { kind: 'remote' | 'threshold' }>

export interface SignProps<Signer> {
  signer: Signer
  request: SigningRequest
  /** Gets a signature that the chain has accepted. What it throws is shown. */
  onSigned(signature: Hex): unknown
  onBack(): void
}

export function isAtHand(key: KeyDescriptor): key is KeyAtHand {
  return key.kind !== 'remote' && key.kind !== 'threshold'
}

/** Gets one key's signature. */
export function SignOne({ signer, request, onSigned, onBack }: SignProps<KeyAtHand>): VNode {
  const shell = useShell()
  const name = nameOf(useKeys(), signer.id)
  const justTyped = useMemo(() => takeTypedKey(signer.id), [signer.id])
  const proof = useSignal('')
  const signable = signableOf(request)

  async function accept(signing: Hex | Promise<Hex>): Promise<unknown> {
    const signature = await signing
    if (await shell.wallet.commands.isSignedBy(request, signer.id, signature)) return onSigned(signature)
    throw new Error(`The chain does not accept this as a signature of ${signer.id}.`)
  }

  if (justTyped) return <Waiting title="Signing" sign={() => accept(justTyped.sign(signable))} onBack={onBack} />

  if (signer.kind === 'paper') {
    const signWithPhrase = (phrase: string): unknown => {
      const key = keysFromPhrase(phrase)(0)
      if (key.id !== signer.id) throw new Error(`This is a valid phrase, but not the one of ${name}.`)
      return accept(key.sign(signable))
    }
    return (
      <PaperForm title="Sign with the phrase" onBack={onBack} onValue={signWithPhrase}>
        Type the words of {name}.
      </PaperForm>
    )
  }

  if (signer.kind === 'contract') {
    const usePasted = (): unknown => {
      const hex = proof.value.replace(/\s/g, '')
      if (!/^0x([0-9a-f]{2})*$/i.test(hex))
        throw new Error('A signature is 0x and two hex digits a byte. Enter 0x for an empty one.')
      return accept(contractSignature(hex as Hex))
    }
    return (
      <FormScreen title="Sign with the contract" action="Continue" onBack={onBack} submit={usePasted}>
        <TaskButton work={() => accept(signOnDevice(shell, signer, request))}>
          Ask its wallet in this browser
        </TaskButton>
        <p class="muted">Or have it sign elsewhere, and paste the result.</p>
        {signable.type === 'message' && <Fact label="Message, for personal_sign" value={signable.bytes} copy />}
        <Fact label="Digest, for isValidSignature" value={digestOf(signable)} copy />
        <Field label="Signature" value={proof} />
      </FormScreen>
    )
  }

  return (
    <Waiting
      title={`Sign: ${kindOf(signer)}`}
      sign={() => accept(signOnDevice(shell, signer, request))}
      onBack={onBack}
    />
  )
}

function Waiting({ title, sign, onBack }: { title: string; sign(): Promise<unknown>; onBack(): void }): VNode {
  const task = useTask()
  // The click that led here still counts, so the browser lets this prompt or open a window.
  useEffect(() => void task.run(sign), [])
  return (
    <Screen title={title} onBack={onBack}>
      {task.busy ? (
        <Progress>Waiting for the key. Confirm if it asks.</Progress>
      ) : (
        <Button onClick={() => task.run(sign)}>Try again</Button>
      )}
      <Alert>{task.error}</Alert>
    </Screen>
  )
}
