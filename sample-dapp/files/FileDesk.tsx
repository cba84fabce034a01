import { useSignal } from '@preact/signals'
import type { VNode } from 'preact'
import { useCallback } from 'preact/hooks'
import type { Network } from 'sparekey/chain'
import { Alert } from '../page/Alert.tsx'
import type { WalletChoice } from '../wallets/walletChoice.ts'
import { DropZone } from './DropZone.tsx'
import { FileSheet } from './FileSheet.tsx'
import { type FileCheck, startFileCheck } from './fileCheck.ts'
import type { Drop } from './useFileDrop.ts'

/** The view for checking and signing one file at a time. */
export function FileDesk({ network, wallets }: { network: Network; wallets: WalletChoice }): VNode {
  const check = useSignal<FileCheck>()
  const refusal = useSignal<string>()

  const onDrop = useCallback(
    (drop: Drop): void => {
      // A refused drop clears the result too, or the old verdict would seem to be about it.
      check.value?.stop()
      check.value = 'file' in drop ? startFileCheck(drop.file, network, () => check.value?.read()) : undefined
      refusal.value = 'refusal' in drop ? drop.refusal : undefined
    },
    [network, check, refusal],
  )

  return (
    <div class="desk">
      <DropZone compact={check.value !== undefined} onDrop={onDrop} />
      {refusal.value && <Alert>{refusal.value}</Alert>}
      {check.value ? <FileSheet check={check.value} wallets={wallets} /> : <Steps />}
    </div>
  )
}

function Steps(): VNode {
  return (
    <ol class="steps" aria-label="How it works">
      <li>
        <p class="strong">Hash</p>
        <p class="quiet">Your browser works out the file’s SHA-256, a fingerprint of its exact bytes.</p>
      </li>
      <li>
        <p class="strong">Check</p>
        <p class="quiet">Only that hash is sent, to ask the chain who has put their name to it.</p>
      </li>
      <li>
        <p class="strong">Sign</p>
        <p class="quiet">Your wallet adds a record that nobody can alter or remove.</p>
      </li>
    </ol>
  )
}
