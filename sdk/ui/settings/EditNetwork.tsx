import type { VNode } from 'preact'
import type { Network } from '../../chain/index.ts'
import { presetFor } from '../../wallet/networkSetup/knownChains.ts'
import { Button } from '../parts/Button.tsx'
import { FormScreen } from '../parts/FormScreen.tsx'
import { MenuItem } from '../parts/Menu.tsx'
import { Warning } from '../parts/Notice.tsx'
import { usePage } from '../parts/usePage.ts'
import { useCommands, useShell } from '../shell.ts'
import { Deploy } from './Deploy.tsx'
import { EditAggregator } from './EditAggregator.tsx'
import { EditPaymaster } from './EditPaymaster.tsx'
import { useUrlFields } from './useUrlFields.tsx'

interface EditNetworkProps {
  network: Network
  /** By the user, who can then remove it. */
  isAdded: boolean
  onBack(): void
}

export function EditNetwork({ network, isAdded, onBack }: EditNetworkProps): VNode {
  const { editNetwork, removeNetwork } = useCommands()
  const { chainId, name, currency } = network
  const configured = useShell().config.networks.find((other) => other.chainId === chainId)
  const { fields, urls } = useUrlFields(network, configured ?? presetFor(chainId))
  const [page, go] = usePage<'urls' | 'paymaster' | 'aggregator' | 'contracts' | 'remove'>('urls')

  if (page === 'paymaster') return <EditPaymaster network={network} usual={configured?.paymaster} onBack={go('urls')} />
  if (page === 'aggregator')
    return <EditAggregator network={network} usual={configured?.aggregatorUrl} onBack={go('urls')} />
  if (page === 'contracts') return <Deploy network={network} onBack={go('urls')} />
  if (page === 'remove') {
    const remove = (): Promise<void> => removeNetwork(chainId).then(onBack)
    return (
      <FormScreen key={page} title={`Remove ${name}`} action="Remove" destructive submit={remove} onBack={go('urls')}>
        <p class="muted">Its sites are disconnected. Your funds stay there, and show again if you add it back.</p>
        <Warning>The wallet stops watching {name}, so a recovery there would go unnoticed.</Warning>
      </FormScreen>
    )
  }
  const save = (): Promise<void> => editNetwork(chainId, urls).then(onBack)
  return (
    <FormScreen key={page} title={name} action="Check and save" submit={save} onBack={onBack}>
      <p class="muted">
        Chain {chainId}, with the coin {currency}.
      </p>
      {fields}
      <div class="list">
        <MenuItem icon="coins" title="Paymaster" onClick={go('paymaster')}>
          {network.paymaster ? new URL(network.paymaster.url).host : `None: fees are paid in ${currency}`}
        </MenuItem>
        <MenuItem icon="people" title="Aggregator" onClick={go('aggregator')}>
          {network.aggregatorUrl ? new URL(network.aggregatorUrl).host : 'None: accounts with a BLS key send alone'}
        </MenuItem>
      </div>
      <Button look="link" onClick={go('contracts')}>
        Check Sparekey's contracts here
      </Button>
      {isAdded && (
        <Button look="link" onClick={go('remove')}>
          Remove {name}
        </Button>
      )}
    </FormScreen>
  )
}
