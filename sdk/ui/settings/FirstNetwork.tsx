import type { VNode } from 'preact'
import type { Network } from '../../chain/index.ts'
import { type Preset, presets } from '../../wallet/networkSetup/knownChains.ts'
import { checkDraft, type NetworkDraft } from '../../wallet/networkSetup/saveNetwork.ts'
import { Button } from '../parts/Button.tsx'
import { Warning } from '../parts/Notice.tsx'
import { Screen } from '../parts/Screen.tsx'
import { usePage } from '../parts/usePage.ts'
import { AddNetwork } from './AddNetwork.tsx'
import { Presets } from './Presets.tsx'

/** Comes before the wallet, in a shell that has no network yet. */
export function FirstNetwork({ choose }: { choose(network: Network): Promise<void> }): VNode {
  const [page, go] = usePage<'list' | 'custom' | Preset>('list')
  const add = async (draft: NetworkDraft): Promise<void> => choose(await checkDraft([], draft))
  if (page !== 'list') return <AddNetwork preset={page === 'custom' ? undefined : page} add={add} onBack={go('list')} />
  return (
    <Screen title="Choose a network">
      <p>
        Sparekey has no server of its own, and contacts only those that you choose. You can edit this network and add
        others later, but not remove it.
      </p>
      <Warning>Sparekey has not been audited. Try it on a test network, such as Sepolia, first.</Warning>
      <Presets presets={presets} go={go} />
      <Button onClick={go('custom')}>Add another network</Button>
    </Screen>
  )
}
