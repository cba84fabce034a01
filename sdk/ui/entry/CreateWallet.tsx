import type { VNode } from 'preact'
import { useMemo } from 'preact/hooks'
import { generatePhrase } from '../../keys/index.ts'
import { FormScreen } from '../parts/FormScreen.tsx'
import { Warning } from '../parts/Notice.tsx'
import { usePage } from '../parts/usePage.ts'
import { useCommands } from '../shell.ts'
import { BackupCheck } from './BackupCheck.tsx'
import { PhraseWords } from './PhraseWords.tsx'
import { useNewPassword } from './useNewPassword.tsx'

/** Nothing is stored before the backup check has passed, so no wallet exists without a backup. */
export function CreateWallet({ onBack }: { onBack(): void }): VNode {
  const { createWallet } = useCommands()
  const phrase = useMemo(generatePhrase, [])
  const password = useNewPassword()
  const [step, go] = usePage<'password' | 'phrase' | 'check'>('password')

  if (step === 'check') {
    return (
      <BackupCheck
        phrase={phrase}
        action="Finish"
        onBack={go('phrase')}
        onPassed={() => createWallet(phrase, password.read())}
      />
    )
  }
  if (step === 'phrase') {
    return (
      <FormScreen
        title="Write down your phrase"
        action="I have written it down"
        submit={go('check')}
        onBack={go('password')}
      >
        <p class="muted">These 12 words, in this order, bring your wallet back on any device. Keep them on paper.</p>
        <PhraseWords phrase={phrase} />
        <Warning>Anyone who sees them can take your funds. No dapp ever needs them.</Warning>
      </FormScreen>
    )
  }
  return (
    <FormScreen
      title="Protect this wallet"
      action="Continue"
      submit={() => password.read() && go('phrase')()}
      onBack={onBack}
    >
      {password.fields}
    </FormScreen>
  )
}
