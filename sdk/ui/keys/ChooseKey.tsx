import type { ComponentChildren, VNode } from 'preact'
import { connectLedger, createPasskey, findPasskey, type KeyDescriptor } from '../../keys/index.ts'
import type { IconName } from '../parts/Icon.tsx'
import { MenuItem } from '../parts/Menu.tsx'
import { Alert, Progress } from '../parts/Notice.tsx'
import { onDemand } from '../parts/onDemand.tsx'
import { Screen } from '../parts/Screen.tsx'
import { usePage } from '../parts/usePage.ts'
import { useTask } from '../parts/useTask.ts'
import { useKeys, useShell } from '../shell.ts'
import { addressInWindow } from './devices.ts'
import { GroupForm } from './GroupForm.tsx'
import { KeyIdForm, PaperForm } from './KeyForms.tsx'
import { iconOf, kindOf } from './kinds.ts'
import { NewPaper } from './NewPaper.tsx'
import { holdTypedKey } from './typedKeys.ts'
import { useBlsNetwork } from './useBlsNetwork.ts'

const ChooseBlsKey = onDemand(async () => (await import('./ChooseBlsKey.tsx')).ChooseBlsKey)

/** To `grant` a key a role, to `use` one that has a role, or to `open` a key's own account. */
export type Purpose = 'grant' | 'use' | 'open'

interface ChooseKeyProps {
  title: string
  purpose: Purpose
  /** Groups do not nest. */
  asMember?: boolean
  /** Only an owner has a use for a BLS key. */
  withBls?: boolean
  /** What it throws is shown, and the user can choose again. */
  onKey(key: KeyDescriptor): unknown
  onBack(): void
  children?: ComponentChildren
}

type Page = 'menu' | 'newPaper' | 'paper' | 'id' | 'contract' | 'group' | 'bls'
type Option = [shown: unknown, icon: IconName, title: string, hint: string, choose: () => void]

export function ChooseKey({ title, purpose, asMember, withBls, onKey, onBack, children }: ChooseKeyProps): VNode {
  const shell = useShell()
  const [own] = useKeys().keys
  const task = useTask()
  const [page, go] = usePage<Page>('menu')
  const back = go('menu')
  const blsNetwork = useBlsNetwork(withBls)

  if (page === 'bls' && blsNetwork)
    return <ChooseBlsKey network={blsNetwork} isNew={purpose !== 'use'} onKey={onKey} onBack={back} />
  switch (page) {
    case 'newPaper':
      return <NewPaper onKey={onKey} onBack={back} />
    case 'paper':
      return (
        <PaperForm
          title="A paper phrase"
          onBack={back}
          onValue={(phrase) => onKey({ kind: 'paper', id: holdTypedKey(phrase) })}
        >
          Type the words from the paper, or the phrase of another wallet.
        </PaperForm>
      )
    case 'id':
      return (
        <KeyIdForm title="Someone else's key" onBack={back} onValue={(id) => onKey({ kind: 'remote', id })}>
          <p class="muted">
            Sparekey shows it under Security, as "This wallet's key". An ordinary Ethereum address works too.
          </p>
        </KeyIdForm>
      )
    case 'contract':
      return (
        <KeyIdForm title="A contract" onBack={back} onValue={(id) => onKey({ kind: 'contract', id })}>
          <p class="muted">
            The address of a contract that signs by ERC-1271. One with state of its own, such as a Safe, must send
            without a bundler, and works only on networks where it exists.
          </p>
        </KeyIdForm>
      )
    case 'group':
      return (
        <GroupForm
          onKey={onKey}
          onBack={back}
          chooseMember={(onMember, onDone) => (
            <ChooseKey
              title="Add a member"
              purpose="grant"
              asMember
              onBack={onDone}
              onKey={(key) => key.kind !== 'threshold' && onMember(key)}
            />
          )}
        />
      )
  }

  const from = (get: () => KeyDescriptor | Promise<KeyDescriptor>) => () => task.run(async () => onKey(await get()))
  const inWindow = (kind: 'external' | 'social'): (() => void) =>
    from(async () => ({ kind, id: await addressInWindow(shell, kind) }))
  const options: Option[] = [
    [purpose === 'grant', 'key', "Someone else's key", 'Or another device of yours, by its key id', go('id')],
    [purpose === 'grant', 'paper', 'A new paper phrase', 'Made and printed here', go('newPaper')],
    [true, 'paper', 'A paper phrase', 'One that you have already', go('paper')],
    [
      purpose !== 'use',
      'passkey',
      'A new passkey',
      'Fingerprint, face or security key',
      from(() => createPasskey('Sparekey')),
    ],
    [true, 'passkey', 'An existing passkey', 'It may ask you twice', from(findPasskey)],
    [true, 'device', 'Ledger', 'Plugged in, with the Ethereum app open', from(connectLedger)],
    [true, 'expand', 'Another wallet', 'MetaMask, Rabby or any other in this browser', inWindow('external')],
    [shell.config.socialLoginUrl, 'globe', 'Social login', 'Through Web3Auth, in its own window', inWindow('social')],
    [true, 'code', 'A contract', 'A Safe or another ERC-1271 signer', go('contract')],
    [!asMember, 'people', 'A group of keys', 'M of N, such as two of three friends', go('group')],
    // Last, as it appears only once the network has answered.
    [blsNetwork, 'coins', 'A BLS key', 'Shares a transaction with others, to pay less on some rollups', go('bls')],
  ]
  if (own && purpose !== 'open' && !(asMember && own.kind === 'threshold')) {
    options.unshift([true, iconOf(own), "This wallet's key", kindOf(own), from(() => own)])
  }

  return (
    <Screen
      title={title}
      onBack={onBack}
      footer={task.busy ? <Progress>Waiting for the key</Progress> : task.error && <Alert>{task.error}</Alert>}
    >
      {children && <p class="muted">{children}</p>}
      <div class="list">
        {options
          .filter(([shown]) => shown)
          .map(([, icon, name, hint, choose]) => (
            <MenuItem key={name} icon={icon} title={name} onClick={choose}>
              {hint}
            </MenuItem>
          ))}
      </div>
    </Screen>
  )
}
