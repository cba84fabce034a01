import { useSignal } from '@preact/signals'
import type { VNode } from 'preact'
import { useCommands } from '../commands.ts'
import { Button } from '../parts/Button.tsx'
import { Logo } from '../parts/Icon.tsx'
import { CreateWallet } from './CreateWallet.tsx'
import { PhraseForm } from './PhraseForm.tsx'

export interface WelcomeProps {
  /** Takes "Create wallet" elsewhere. A toolbar popup would close while the user fetches a pen. */
  onCreate?: () => void
  startCreating?: boolean
}

export function Welcome({ onCreate, startCreating }: WelcomeProps): VNode {
  const { importWallet } = useCommands()
  const path = useSignal<'create' | 'import' | undefined>(startCreating ? 'create' : undefined)
  const go = (next?: 'create' | 'import') => (): void => {
    path.value = next
  }

  if (path.value === 'create') return <CreateWallet onBack={go()} />
  if (path.value === 'import') {
    return (
      <PhraseForm title="Bring your wallet here" action="Import" submit={importWallet} onBack={go()}>
        Enter the 12 to 24 words of your wallet. They are stored encrypted, in this browser only.
      </PhraseForm>
    )
  }
  return (
    <div class="screen">
      <div class="screen-body hero">
        <Logo />
        <h1>Sparekey</h1>
        <p class="muted">Smart accounts that survive a lost or stolen key. No sign-up, and no server of ours.</p>
      </div>
      <div class="screen-footer">
        <Button look="primary" onClick={onCreate ?? go('create')}>
          Create wallet
        </Button>
        <Button onClick={go('import')}>Import wallet</Button>
      </div>
    </div>
  )
}
