import type { VNode } from 'preact'
import { formatAmount } from '../../chain/index.ts'
import type { UnlockedState } from '../../wallet/index.ts'
import { TaskButton } from '../parts/Button.tsx'
import { Concealable } from '../parts/Concealable.tsx'
import { Alert, Progress } from '../parts/Notice.tsx'
import { useReading } from '../parts/useReading.ts'
import { useCommands } from '../shell.ts'

/** The coin that the EntryPoint keeps for the account's fees. Nothing, while there is none. */
export function Deposit({ state: { selected, network, activity } }: { state: UnlockedState }): VNode | null {
  const { readDeposit, withdrawDeposit } = useCommands()
  const payer = { account: selected.address, chainId: network.chainId }
  const own = activity.filter(({ account, chainId }) => account === payer.account && chainId === payer.chainId)
  const pending = own.filter(({ outcome }) => outcome.state === 'pending')
  const { value, error, stale } = useReading(() => readDeposit(payer), {
    subject: JSON.stringify(payer),
    revision: `${own[0]?.id} ${pending.length}`,
  })
  if (error) return <Alert>{`The deposit for fees could not be read. ${error}`}</Alert>
  if (!value) return null

  const isWithdrawing = pending.some(({ effects }) => effects[0]?.type === 'withdrawDeposit')
  return (
    <section class="card effect" aria-label="Deposit for fees">
      <small>Deposit for fees</small>
      <strong>
        {stale ? '…' : <Concealable>{formatAmount(value)}</Concealable>} {network.currency}
      </strong>
      <small>What your operations set aside for fees and did not use. It is yours, and pays your next fees.</small>
      {isWithdrawing ? (
        <Progress>Withdrawing</Progress>
      ) : (
        <TaskButton work={() => withdrawDeposit(payer)}>Withdraw to the balance</TaskButton>
      )}
    </section>
  )
}
