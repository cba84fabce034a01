import type { VNode } from 'preact'
import { useMemo } from 'preact/hooks'
import { type DescriptorOf, generatePhrase, keysFromPhrase } from '../../keys/index.ts'
import { BackupCheck } from '../entry/BackupCheck.tsx'
import { PhraseWords } from '../entry/PhraseWords.tsx'
import { Button } from '../parts/Button.tsx'
import { FormScreen } from '../parts/FormScreen.tsx'
import { Warning } from '../parts/Notice.tsx'
import { print } from '../parts/print.ts'
import { usePage } from '../parts/usePage.ts'

/** Makes a phrase that exists only on paper. The wallet keeps its key id and nothing else. */
export function NewPaper({ onKey, onBack }: { onKey(key: DescriptorOf<'paper'>): unknown; onBack(): void }): VNode {
  const phrase = useMemo(generatePhrase, [])
  const id = useMemo(() => keysFromPhrase(phrase)(0).id, [phrase])
  const [page, go] = usePage<'words' | 'check'>('words')

  if (page === 'check')
    return (
      <BackupCheck
        phrase={phrase}
        action="Continue"
        onBack={go('words')}
        onPassed={() => onKey({ kind: 'paper', id })}
      />
    )

  const sheet = (
    <>
      <h1>Sparekey paper phrase</h1>
      <p>This is a secret key. Keep it away from your devices, where only you or your heirs can reach it.</p>
      <PhraseWords phrase={phrase} />
      <p>To use it, open Sparekey on any device and choose "Recover an account".</p>
      <p class="mono">Key id {id}</p>
    </>
  )
  return (
    <FormScreen title="Your paper phrase" action="I have it on paper" onBack={onBack} submit={go('check')}>
      <p class="muted">
        These words are a new key, apart from your wallet's own. They are not stored, and not shown again.
      </p>
      <PhraseWords phrase={phrase} />
      <Button onClick={() => print(sheet)}>Print</Button>
      <Warning>A shared or networked printer may keep a copy. If in doubt, write by hand.</Warning>
    </FormScreen>
  )
}
