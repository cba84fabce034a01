import { useSignal } from '@preact/signals'
import type { VNode } from 'preact'
import { useMemo } from 'preact/hooks'
import { generatePhrase } from '../../keys/index.ts'
import { useCommands } from '../commands.ts'
import { Button } from '../parts/Button.tsx'
import { Alert, Warning } from '../parts/Notice.tsx'
import { Screen } from '../parts/Screen.tsx'
import { useTask } from '../parts/useTask.ts'
import { BackupCheck } from './BackupCheck.tsx'
import { PhraseWords } from './PhraseWords.tsx'
import { useNewPassword } from './useNewPassword.tsx'

type Step = 'password' | 'phrase' | 'check'

/** Nothing is stored before the backup check has passed, so no wallet exists without a backup. */
export function CreateWallet({ onBack }: { onBack(): void }): VNode {
  const { createWallet } = useCommands()
  const phrase = useMemo(generatePhrase, [])
  const password = useNewPassword()
  const task = useTask()
  const step = useSignal<Step>('password')
  const go = (next: Step) => (): void => {
    step.value = next
  }

  if (step.value === 'check') {
    return (
      <BackupCheck
        phrase={phrase}
        action="Finish"
        onBack={go('phrase')}
        onPassed={() => createWallet(phrase, password.read())}
      />
    )
  }
  if (step.value === 'phrase') {
    return (
      <Screen
        title="Write down your phrase"
        onBack={go('password')}
        footer={
          <Button look="primary" onClick={go('check')}>
            I have written it down
          </Button>
        }
      >
        <p class="muted">These 12 words, in this order, bring your wallet back on any device. Keep them on paper.</p>
        <PhraseWords phrase={phrase} />
        <Warning>Anyone who sees them can take your funds. No dapp ever needs them.</Warning>
      </Screen>
    )
  }
  return (
    <Screen
      title="Protect this wallet"
      onBack={onBack}
      onSubmit={() => task.run(() => password.read() && go('phrase')())}
      footer={
        <>
          <Alert>{task.error}</Alert>
          <Button look="primary">Continue</Button>
        </>
      }
    >
      {password.fields}
    </Screen>
  )
}
