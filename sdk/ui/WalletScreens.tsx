import type { VNode } from 'preact'
import { useRef } from 'preact/hooks'
import type { UnlockedState, WalletHandle, WalletState } from '../wallet/index.ts'
import { Asker } from './approval/Asker.tsx'
import { ConnectApproval } from './approval/ConnectApproval.tsx'
import { OperationApproval } from './approval/OperationApproval.tsx'
import { CommandsContext, useCommands } from './commands.ts'
import { Unlock } from './entry/Unlock.tsx'
import { Welcome, type WelcomeProps } from './entry/Welcome.tsx'
import { Home } from './home/Home.tsx'
import { Button } from './parts/Button.tsx'
import { SiteLabel } from './parts/Identity.tsx'
import { plural } from './parts/text.ts'

export interface WalletScreensProps extends WelcomeProps {
  wallet: WalletHandle
  /** The one host whose reports of a dapp's origin need no warning. */
  hostOrigin: string
  /** Whether the wallet has its window to itself, and so may take the keyboard. */
  alone: boolean
}

const activityReportMs = 10_000

/** The whole wallet, the same in both shells. */
export function WalletScreens({ wallet, hostOrigin, alone, ...welcome }: WalletScreensProps): VNode {
  const state = wallet.state.value
  const lastReport = useRef(0)
  function reportActivity(): void {
    if (Date.now() - lastReport.current < activityReportMs) return
    lastReport.current = Date.now()
    void wallet.commands.noteUserActivity()
  }

  return (
    <CommandsContext.Provider value={wallet.commands}>
      <div class="wallet" onPointerDownCapture={reportActivity} onKeyDownCapture={reportActivity}>
        <Waiting state={state} />
        {state.status === 'empty' && <Welcome {...welcome} />}
        {state.status === 'locked' && <Unlock focus={alone} />}
        {state.status === 'unlocked' && <Unlocked state={state} hostOrigin={hostOrigin} />}
      </div>
    </CommandsContext.Provider>
  )
}

function Unlocked({ state, hostOrigin }: { state: UnlockedState; hostOrigin: string }): VNode {
  const [approval] = state.approvals
  if (!approval) return <Home state={state} />
  const asker = <Asker site={approval.site} hostOrigin={hostOrigin} />
  return approval.type === 'connect' ? (
    <ConnectApproval key={approval.id} id={approval.id} state={state} asker={asker} />
  ) : (
    <OperationApproval approval={approval} state={state} asker={asker} />
  )
}

/** The requests that are not on screen. */
function Waiting({ state: { status, approvals } }: { state: WalletState }): VNode | null {
  const { rejectAll } = useCommands()
  const [first] = approvals
  if (!first || (status === 'unlocked' && approvals.length === 1)) return null
  return (
    <p class="strip row spread" role="status">
      <span>
        {status === 'unlocked' ? (
          `${plural(approvals.length - 1, 'more request')} after this one`
        ) : (
          <>
            <SiteLabel site={first.site} /> is waiting for you.
          </>
        )}
      </span>
      <Button look="link" onClick={rejectAll}>
        {approvals.length === 1 ? 'Reject' : 'Dismiss all'}
      </Button>
    </p>
  )
}
