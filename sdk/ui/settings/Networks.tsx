import type { VNode } from 'preact'
import type { UnlockedState } from '../../wallet/index.ts'
import { type Preset, presets } from '../../wallet/networkSetup/knownChains.ts'
import { Button } from '../parts/Button.tsx'
import { MenuItem } from '../parts/Menu.tsx'
import { Warning } from '../parts/Notice.tsx'
import { Screen } from '../parts/Screen.tsx'
import { usePage } from '../parts/usePage.ts'
import { useCommands } from '../shell.ts'
import { AddNetwork } from './AddNetwork.tsx'
import { EditNetwork } from './EditNetwork.tsx'
import { Presets } from './Presets.tsx'

interface NetworksProps {
  state: UnlockedState
  onAdded(): void
  onBack(): void
}

export function Networks({ state, onAdded, onBack }: NetworksProps): VNode {
  const { addNetwork } = useCommands()
  const { networks, addedChainIds } = state
  /** A number is the chain that is being edited. */
  const [page, go] = usePage<'list' | 'custom' | Preset | number>('list')

  const edited = networks.find(({ chainId }) => chainId === page)
  if (edited)
    return <EditNetwork network={edited} isAdded={addedChainIds.includes(edited.chainId)} onBack={go('list')} />
  if (page === 'custom' || typeof page === 'object') {
    return (
      <AddNetwork
        preset={page === 'custom' ? undefined : page}
        add={(draft) => addNetwork(draft).then(onAdded)}
        onBack={go('list')}
      />
    )
  }

  const unused = presets.filter((preset) => !networks.some(({ chainId }) => chainId === preset.chainId))
  return (
    <Screen title="Networks" onBack={onBack}>
      <section aria-label="In use">
        <h2>In use</h2>
        <div class="list">
          {networks.map(({ chainId, name, nodeUrl }) => (
            <MenuItem key={chainId} icon="check" title={name} onClick={go(chainId)}>
              {new URL(nodeUrl).host}
            </MenuItem>
          ))}
        </div>
      </section>
      <Warning>
        Your accounts have the same address on every network, but only those in use are watched. A recovery on any other
        goes unnoticed.
      </Warning>
      {unused.length > 0 && <Presets presets={unused} go={go} />}
      <Button onClick={go('custom')}>Add another network</Button>
    </Screen>
  )
}
