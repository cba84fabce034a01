import { useSignal } from '@preact/signals'
import type { VNode } from 'preact'
import type { UnlockedState } from '../../wallet/index.ts'
import { useNewPassword } from '../entry/useNewPassword.tsx'
import { Button } from '../parts/Button.tsx'
import { Field } from '../parts/Field.tsx'
import { FormScreen } from '../parts/FormScreen.tsx'
import { Success, Warning } from '../parts/Notice.tsx'
import { Screen } from '../parts/Screen.tsx'
import { saveFile } from '../parts/saveFile.ts'
import { useCommands } from '../shell.ts'
import { KeysThatStay } from './KeysThatStay.tsx'

export function Backup({ state: { hasVault, networks }, onBack }: { state: UnlockedState; onBack(): void }): VNode {
  const { createBackup } = useCommands()
  const own = useSignal('')
  const fresh = useNewPassword({ purpose: 'You will need it to restore the file.' })
  const savedAs = useSignal('')

  async function save(): Promise<void> {
    const file = await createBackup(hasVault ? own.value : fresh.read())
    savedAs.value = `sparekey-backup-${new Date().toISOString().slice(0, 10)}.json`
    saveFile(savedAs.value, file, 'application/json')
  }

  if (savedAs.value) {
    return (
      <Screen title="Backup made" onBack={onBack} footer={<Button onClick={onBack}>Done</Button>}>
        <Success>Look for {savedAs.value} in your downloads, and keep it away from this computer.</Success>
        {hasVault && <Warning>Whoever has the file and guesses your password has your phrase.</Warning>}
      </Screen>
    )
  }
  return (
    <FormScreen title="Back up" action="Save backup" submit={save} onBack={onBack}>
      <p class="muted">
        The file holds your {hasVault && 'phrase, '}accounts, contacts, networks and settings, encrypted. It restores in
        the extension and in the host.
        {networks.some(({ paymaster }) => paymaster?.apiKey) && " A paymaster's API key that you entered is in it too."}
      </p>
      {hasVault ? (
        <Field label="Password" kind="password" value={own} hint="This wallet's password. It also protects the file." />
      ) : (
        fresh.fields
      )}
      <KeysThatStay />
    </FormScreen>
  )
}
