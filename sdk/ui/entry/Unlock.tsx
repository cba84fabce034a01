import { useSignal } from '@preact/signals'
import type { VNode } from 'preact'
import { Button } from '../parts/Button.tsx'
import { Field } from '../parts/Field.tsx'
import { Alert } from '../parts/Notice.tsx'
import { Screen } from '../parts/Screen.tsx'
import { usePage } from '../parts/usePage.ts'
import { useTask } from '../parts/useTask.ts'
import { useCommands } from '../shell.ts'
import { PhraseForm } from './PhraseForm.tsx'
import { RemoveWallet } from './RemoveWallet.tsx'

export function Unlock({ focus }: { focus: boolean }): VNode {
  const { unlock, resetPassword } = useCommands()
  const password = useSignal('')
  const [page, go] = usePage<'password' | 'phrase' | 'remove'>('password')
  const task = useTask()

  if (page === 'remove') return <RemoveWallet onBack={go('password')} />
  if (page === 'phrase') {
    return (
      <PhraseForm title="Regain access" action="Save and unlock" submit={resetPassword} onBack={go('password')}>
        Enter this wallet's phrase and choose a new password. Your accounts and settings stay as they are.
      </PhraseForm>
    )
  }
  return (
    <Screen title="Welcome back" onSubmit={() => task.run(() => unlock(password.value))}>
      <Field label="Password" kind="password" value={password} focus={focus} />
      <Alert>{task.error}</Alert>
      <Button look="primary" busy={task.busy}>
        Unlock
      </Button>
      <Button look="link" onClick={go('phrase')}>
        Forgot it? Use your phrase
      </Button>
      <Button look="link" onClick={go('remove')}>
        Lost both? Start over
      </Button>
    </Screen>
  )
}
