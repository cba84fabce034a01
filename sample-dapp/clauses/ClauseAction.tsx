import type { ComponentChildren, VNode } from 'preact'
import { type NotaryCall, tryClauseCall } from 'sparekey/as2'
import { isSameAddress } from 'sparekey/chain'
import { Action } from '../page/Action.tsx'
import type { Dapp, Report } from '../page/dapp.ts'
import { send } from '../wallets/send.ts'

interface Props {
  dapp: Dapp
  primary?: boolean
  /** What it throws is shown. */
  call(): NotaryCall
  /** Tried before the wallet. Resolves with whether it made the call. */
  sendUnprompted?(call: NotaryCall, report: Report): Promise<boolean>
  onSent?(): void
  children: ComponentChildren
}

/** A button that sends one call to a clause, unless the contract would refuse it. */
export function ClauseAction({ dapp, primary, call, sendUnprompted, onSent, children }: Props): VNode {
  async function work(report: Report): Promise<void> {
    const made = call()
    if (await sendUnprompted?.(made, report)) return onSent?.()
    const { receipts } = await send(
      dapp,
      (account) => tryClauseCall(dapp.node, account, made).then(() => [made]),
      report,
    )
    // A bundle succeeds even when the operation in it reverts. Every call and event of a clause begins with the id.
    const requestId = `0x${made.data.slice(10, 74)}`
    const logs = receipts.flatMap((receipt) => receipt.logs)
    if (!logs.some(({ address, topics }) => isSameAddress(address, made.to) && topics[1] === requestId)) {
      throw new Error('The transaction went through but recorded nothing. Look at the clause, then try again.')
    }
    onSent?.()
  }
  return (
    <Action primary={primary} work={work}>
      {children}
    </Action>
  )
}
