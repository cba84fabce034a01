import { useSignal } from '@preact/signals'
import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { parseNftId } from '../../assets/parseNftId.ts'
import { parseAddress } from '../../chain/index.ts'
import type { Candidate, UnlockedState } from '../../wallet/index.ts'
import { homeTab } from '../home/useHomeTab.ts'
import { Field } from '../parts/Field.tsx'
import { FormScreen } from '../parts/FormScreen.tsx'
import { useCommands } from '../shell.ts'
import { CandidateCard } from './CandidateCard.tsx'

export function ImportAsset({ state, onBack }: { state: UnlockedState; onBack(): void }): VNode {
  const { inspectAsset, importAsset } = useCommands()
  const { selected, network } = state
  const address = useSignal('')
  const nftId = useSignal('')
  const [found, setFound] = useState<Candidate>()

  async function lookUp(): Promise<void> {
    const id = nftId.value.trim() === '' ? undefined : parseNftId(nftId.value)
    setFound(
      await inspectAsset(selected.address, { chainId: network.chainId, address: parseAddress(address.value), id }),
    )
  }

  async function add({ chainId, address, id }: Candidate): Promise<void> {
    await importAsset(selected.address, { chainId, address, id })
    homeTab.value = id === undefined ? 'tokens' : 'nfts'
    onBack()
  }

  return found ? (
    <FormScreen
      key="found"
      title={found.id === undefined ? 'Add this token?' : 'Add this NFT?'}
      action="Add"
      submit={() => add(found)}
      onBack={() => setFound(undefined)}
    >
      <CandidateCard candidate={found} state={state} />
    </FormScreen>
  ) : (
    <FormScreen title="Import a token or NFT" action="Look up" submit={lookUp} onBack={onBack}>
      <Field label="Contract address" value={address} hint={`On ${network.name}.`} focus />
      <Field label="NFT id" value={nftId} hint="Leave it empty for a token." />
    </FormScreen>
  )
}
