import type { VNode } from 'preact'
import type { KeyDescriptor } from '../../keys/index.ts'
import type { UnlockedState } from '../../wallet/index.ts'
import { ChooseKey } from '../keys/ChooseKey.tsx'
import { KeyIdForm } from '../keys/KeyForms.tsx'
import { NewPaper } from '../keys/NewPaper.tsx'
import { Button } from '../parts/Button.tsx'
import { day } from '../parts/duration.ts'
import type { IconName } from '../parts/Icon.tsx'
import { MenuItem } from '../parts/Menu.tsx'
import { Screen } from '../parts/Screen.tsx'
import { usePage } from '../parts/usePage.ts'
import { TermsForm } from './TermsForm.tsx'

interface Preset {
  name: string
  days: number
  icon: IconName
  hint: string
  source: 'id' | 'newPaper' | 'any'
}

const presets: Preset[] = [
  { name: 'Second device', days: 3, icon: 'device', hint: 'The quickest way back', source: 'id' },
  { name: 'Paper phrase', days: 30, icon: 'paper', hint: 'For when every device is gone', source: 'newPaper' },
  { name: 'Heir', days: 365, icon: 'people', hint: 'Someone who takes over if you cannot', source: 'any' },
  { name: 'Other key', days: 7, icon: 'key', hint: 'A passkey, a Ledger, a group and more', source: 'any' },
]

/** 0.01 of the coin: a start and a finish, some 500,000 gas, at 20 gwei. */
const feeAllowance = 10n ** 16n

export function AddRecoverer({ state, onBack }: { state: UnlockedState; onBack(): void }): VNode {
  const [{ preset, key }, go] = usePage<{ preset?: Preset; key?: KeyDescriptor }>({})
  const onKey = (chosen: KeyDescriptor): void => go({ preset, key: chosen })()

  if (!preset) {
    return (
      <Screen title="Add a recoverer" onBack={onBack}>
        <p class="muted">
          A recoverer cannot spend. It can only name a new owner, after a delay in which you can cancel.
        </p>
        <div class="list">
          {presets.map((each) => (
            <MenuItem key={each.name} icon={each.icon} title={each.name} onClick={go({ preset: each })}>
              {each.hint}. Waits {each.days} days
            </MenuItem>
          ))}
        </div>
      </Screen>
    )
  }
  if (key) {
    const initial = { name: state.keyNames[key.id] ?? preset.name, delaySeconds: preset.days * day, feeAllowance }
    return (
      <TermsForm
        title="Set its terms"
        action="Add recoverer"
        state={state}
        recoverer={key}
        initial={initial}
        onDone={onBack}
        onBack={go({})}
      />
    )
  }
  if (preset.source === 'newPaper') return <NewPaper onKey={onKey} onBack={go({})} />
  if (preset.source === 'any') return <ChooseKey title={preset.name} purpose="grant" onKey={onKey} onBack={go({})} />
  return (
    <KeyIdForm title={preset.name} onValue={(id) => onKey({ kind: 'remote', id })} onBack={go({})}>
      <p class="muted">
        On that device, create a wallet with a phrase of its own. Under Security, copy "This wallet's key", not its
        account's address.
      </p>
      <Button look="link" onClick={go({ preset: { ...preset, source: 'any' } })}>
        Use another kind of key
      </Button>
    </KeyIdForm>
  )
}
