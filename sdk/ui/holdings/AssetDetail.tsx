import type { VNode } from 'preact'
import { formatAmount } from '../../chain/index.ts'
import type { AssetRef, Holding, UnlockedState } from '../../wallet/index.ts'
import { Button, TaskButton } from '../parts/Button.tsx'
import { Concealable } from '../parts/Concealable.tsx'
import { ExplorerLink } from '../parts/ExplorerLink.tsx'
import { explorerPage } from '../parts/explorerPage.ts'
import { Fact } from '../parts/Identity.tsx'
import { Alert, Progress, Warning } from '../parts/Notice.tsx'
import { Screen } from '../parts/Screen.tsx'
import { visible } from '../parts/text.ts'
import { useCommands } from '../shell.ts'
import { AssetTerms } from './CandidateCard.tsx'
import { Imitation } from './CandidateSummary.tsx'
import { Deposit } from './Deposit.tsx'
import { Freshness } from './Freshness.tsx'
import { nameOf, shortId, symbolOf } from './holdingText.ts'
import { MediaConsent } from './MediaConsent.tsx'
import { NftPicture } from './NftPicture.tsx'
import { coinBalance, useHoldings } from './useHoldings.ts'
import { type Nft, useNftDetails } from './useNftDetails.ts'

interface AssetDetailProps {
  state: UnlockedState
  /** Without it, the network's coin. */
  asset?: Holding
  onSend(): void
  onReceive(): void
  onBack(): void
}

export function AssetDetail({ state, asset, onSend, onReceive, onBack }: AssetDetailProps): VNode {
  const { network } = state
  const view = useHoldings(state)
  const { holdings, isFresh, error } = view
  const isNft = asset?.id !== undefined
  const held = (isNft ? holdings?.nfts : holdings?.tokens)?.find(
    ({ address, id }) => address === asset?.address && id === asset.id,
  )
  const balance = asset ? (holdings ? held : asset)?.balance : coinBalance(state, view)
  const title = asset ? `${nameOf(asset)} ${asset.id === undefined ? '' : shortId(asset.id)}` : network.currency

  const footer = (
    <div class="row even">
      {!isNft && <Button onClick={onReceive}>Receive</Button>}
      <Button look="primary" disabled={!balance} onClick={onSend}>
        Send
      </Button>
    </div>
  )
  return (
    <Screen title={title.trim()} onBack={onBack} footer={footer}>
      {asset?.imitates && <Imitation of={asset.imitates} />}
      {isNft && isFresh && !balance && <Warning>The account no longer has this NFT.</Warning>}
      {isNft && <NftFace nft={asset as Nft} state={state} />}
      {asset?.standard !== 'erc721' && (
        <section class="card effect" aria-label="Whole balance">
          <small>You have</small>
          <p class="whole-amount">
            {balance !== undefined || isNft ? (
              <>
                <Concealable>{formatAmount(balance ?? 0n, asset?.decimals)}</Concealable>{' '}
                {!isNft && (asset ? symbolOf(asset) : network.currency)}
              </>
            ) : isFresh || error ? (
              'Unknown'
            ) : (
              <Progress>Reading the balance</Progress>
            )}
          </p>
          {isFresh && !isNft && balance === undefined && <small>Its contract gives no balance.</small>}
          <Freshness view={view} />
        </section>
      )}
      <Alert>{error}</Alert>
      {!asset && <Deposit state={state} />}
      <Origin state={state} asset={asset} />
      {asset && <Removal asset={asset} onDone={onBack} />}
    </Screen>
  )
}

function NftFace({ nft, state }: { nft: Nft; state: UnlockedState }): VNode {
  const details = useNftDetails(nft, state.mediaSources)
  const { name, description, needs, fault } = details ?? {}
  return (
    <>
      {needs ? <MediaConsent needs={needs} /> : !fault && <NftPicture details={details} alt="The NFT's picture" />}
      {fault && <Warning>{visible(fault)}</Warning>}
      {(name || description) && (
        <p class="lines nft-words">
          {name && <strong>{visible(name)}</strong>}
          {description && <span class="muted">{visible(description)}</span>}
        </p>
      )}
    </>
  )
}

function Origin({ state, asset }: Pick<AssetDetailProps, 'state' | 'asset'>): VNode {
  const { network, selected } = state
  const page = asset
    ? explorerPage(network, 'token', asset.address)
    : explorerPage(network, 'address', selected.address)
  return (
    <section class="card effect" aria-label="Details">
      {asset ? (
        <>
          <AssetTerms asset={asset} state={state} />
          <Fact label="Contract" value={asset.address} copy />
          {asset.id !== undefined && <Fact label="Id" value={String(asset.id)} copy />}
        </>
      ) : (
        <p>The coin of {network.name}, in which its fees are paid. It has no contract.</p>
      )}
      <ExplorerLink page={page} />
    </section>
  )
}

function Removal({ asset: { chainId, address, id }, onDone }: { asset: AssetRef; onDone(): void }): VNode {
  const { hideAsset } = useCommands()
  const remove = (ref: AssetRef) => (): unknown => hideAsset(ref).then(onDone)
  return (
    <div>
      <div class="row wrap spread">
        <TaskButton look="link" work={remove({ chainId, address, id })}>
          Remove from the list
        </TaskButton>
        {id !== undefined && (
          <TaskButton look="link" work={remove({ chainId, address })}>
            Remove its collection
          </TaskButton>
        )}
      </div>
      <small>It stays in your account, and you can import it again.</small>
    </div>
  )
}
