import type { VNode } from 'preact'
import { Warning } from '../../../../../sdk/ui/parts/Notice.tsx'
import { useService } from '../service.ts'
import { useRead } from '../useRead.ts'

/** On every screen. */
export function FundsWarning(): VNode {
  const { coins } = useService()
  const { value: funds } = useRead('funds', {})
  const low = funds?.entryPoints.filter(({ isLow }) => isLow).map(({ version }) => `v${version}`) ?? []
  return (
    <div role="status" class="banner">
      {funds && low.length > 0 && (
        <Warning>
          <strong>Low balance.</strong> The deposit is below {coins(funds.lowBalanceWei)} at EntryPoint{' '}
          {new Intl.ListFormat('en').format(low)}. Quotes stop when it runs out. <a href="#/funds">Go to funds</a>
        </Warning>
      )}
    </div>
  )
}
