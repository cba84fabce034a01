import type { VNode } from 'preact'
import { permit2Address } from '../../assets/permit2.ts'
import type { Allowance, DescribedAsset, UnlockedState } from '../../wallet/index.ts'
import { assetFact, assetName, nftName, tokenAmount } from '../approval/assetText.ts'
import { useAssets } from '../approval/useAssets.ts'
import { WithAmounts } from '../parts/Concealable.tsx'
import { formatDeadline } from '../parts/deadline.ts'
import { Progress } from '../parts/Notice.tsx'

interface AllowanceRowProps {
  allowance: Allowance
  state: UnlockedState
  isRevoking: boolean
  isPicked: boolean
  onPick(wanted: boolean): void
}

export function AllowanceRow({ allowance, state, isRevoking, isPicked, onPick }: AllowanceRowProps): VNode {
  const { spender, unlimited, expiresAt } = allowance
  const asset = useAssets(state.network.chainId, [allowance.asset])(allowance.asset)
  const known = [{ address: permit2Address, name: 'Permit2' }, ...state.accounts, ...state.contacts]
  const name = known.find(({ address }) => address === spender)?.name
  return (
    <li>
      <label class="lines choice">
        <span class="row">
          <strong>
            <WithAmounts text={titleOf(allowance, asset)} />
          </strong>
          {unlimited && <span class="tag">Unlimited</span>}
          {isRevoking && <Progress>Revoking</Progress>}
          <input
            type="checkbox"
            checked={isPicked}
            disabled={isRevoking}
            onChange={({ currentTarget }) => onPick(currentTarget.checked)}
          />
        </span>
        {expiresAt !== undefined && <small>Through Permit2, {formatDeadline(BigInt(expiresAt))}</small>}
        <small>{name ? `Spender: ${name}` : 'Spender'}</small>
        <span class="mono">{spender}</span>
        {!asset?.listed && (
          <>
            <small>{assetFact(allowance.asset, asset)[0]}</small>
            <span class="mono">{allowance.asset}</span>
          </>
        )}
      </label>
    </li>
  )
}

function titleOf({ kind, id = 0n, amount = 0n, unlimited }: Allowance, asset: DescribedAsset | undefined): string {
  if (kind === 'nft') return nftName({ id }, asset)
  if (kind === 'collection') return `Every NFT of ${asset ? assetName(asset) : 'an unknown collection'}`
  return unlimited ? `All of ${assetName(asset)}` : `Up to ${tokenAmount(amount, asset)}`
}
