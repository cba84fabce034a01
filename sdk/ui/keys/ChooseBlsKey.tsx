import type { VNode } from 'preact'
import type { Network } from '../../chain/index.ts'
import type { DescriptorOf } from '../../keys/index.ts'
import { FormScreen } from '../parts/FormScreen.tsx'
import type { IconName } from '../parts/Icon.tsx'
import { MenuItem } from '../parts/Menu.tsx'
import { Alert, Progress, Warning } from '../parts/Notice.tsx'
import { Screen } from '../parts/Screen.tsx'
import { usePage } from '../parts/usePage.ts'
import { useTask } from '../parts/useTask.ts'
import { useShell } from '../shell.ts'
import { type DerivingKind, describeDerivedKey } from './derivedKey.ts'

interface ChooseBlsKeyProps {
  network: Network
  /** Whether a key that is not in use yet will do. The phrase's keys that are in use, the wallet finds by itself. */
  isNew: boolean
  onKey(key: DescriptorOf<'bls'>): unknown
  onBack(): void
}

const signers: Record<DerivingKind, [icon: IconName, title: string, subject: string]> = {
  ledger: ['device', 'From a Ledger', 'Your Ledger'],
  external: ['expand', 'From another wallet', 'The other wallet'],
  social: ['globe', 'From a social login', 'Your login'],
}

export function ChooseBlsKey({ network, isNew, onKey, onBack }: ChooseBlsKeyProps): VNode {
  const shell = useShell()
  const { state, commands } = shell.wallet
  const hasPhrase = state.value.status === 'unlocked' && state.value.hasVault
  const task = useTask()
  const [deriving, go] = usePage<DerivingKind | undefined>(undefined)

  async function fromPhrase(): Promise<unknown> {
    const key = await commands.nextBlsKey()
    // The engine signs only with keys that it knows, and this one may be tested before it owns anything.
    await commands.rememberKey(key)
    return onKey(key)
  }

  if (deriving) {
    const [, title, subject] = signers[deriving]
    return (
      <FormScreen
        title={title}
        action="Sign and make the key"
        submit={async () => onKey(await describeDerivedKey(shell, deriving))}
        onBack={go(undefined)}
      >
        <p>
          {subject} signs one fixed message, and that signature makes the key. It is asked twice now, to see that it
          always answers the same, and then at each use. Nothing secret is stored.
        </p>
        <Warning>
          Whoever gets that one message signed gets the key, and with it the account, for good. Sign it only when
          Sparekey asks, never for a site or a person.
        </Warning>
        {deriving === 'ledger' && (
          <p class="muted">
            The Ledger will show that message, not your operations, and the key exists in this page while it signs. A
            plain Ledger account is safer for savings.
          </p>
        )}
      </FormScreen>
    )
  }

  const kinds = (Object.keys(signers) as DerivingKind[]).filter(
    (kind) => kind !== 'social' || shell.config.socialLoginUrl,
  )
  return (
    <Screen
      title="A BLS key"
      onBack={onBack}
      footer={task.busy ? <Progress>Making the key</Progress> : task.error && <Alert>{task.error}</Alert>}
    >
      <p>
        With it, your operations can share one transaction with other people's. You can always send alone too, and
        recovery works as usual.
      </p>
      <div class="card effect">
        <p>
          <strong>It costs less</strong> than an ordinary key on a rollup where data is most of a fee, when others are
          sending too. You wait a little for them.
        </p>
        <p>
          <strong>It costs more</strong> anywhere else, and whenever you send alone.
        </p>
      </div>
      <Warning>
        It works on {network.name}, but some networks cannot check a BLS key. Funds that arrive on one of those could be
        stuck.
      </Warning>
      {!network.aggregatorUrl && (
        <p class="muted">{network.name} has no aggregator in Settings, so for now every operation would go alone.</p>
      )}
      <div class="list">
        {isNew && hasPhrase && (
          <MenuItem icon="key" title="From this wallet's phrase" onClick={() => task.run(fromPhrase)}>
            Nothing new to write down
          </MenuItem>
        )}
        {kinds.map((kind) => (
          <MenuItem key={kind} icon={signers[kind][0]} title={signers[kind][1]} onClick={go(kind)}>
            It signs a message at each use
          </MenuItem>
        ))}
      </div>
    </Screen>
  )
}
