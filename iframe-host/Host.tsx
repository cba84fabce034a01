import { useComputed, useSignal, useSignalEffect } from '@preact/signals'
import type { VNode } from 'preact'
import { Alert, Button, Logo, WalletScreens } from '../sdk/ui/index.ts'
import type { Engine } from '../sdk/wallet/index.ts'
import { AddressBar } from './AddressBar.tsx'
import { DappFrame } from './DappFrame.tsx'
import { parseDappAddress } from './dappAddress.ts'

/** The bar and the wallet's panel stand beside the frame and never over it, so all that is in the frame is the dapp's. */
export function Host({ engine, firstDapp }: { engine: Engine; firstDapp: string }): VNode {
  const visit = useSignal({ url: parseDappAddress(firstDapp, window.origin), count: 0 })
  const frameOrigin = useSignal<string | undefined>(undefined)
  const refusal = useSignal<string | undefined>(undefined)
  const hijacked = useSignal(false)
  const asking = useComputed(() => engine.state.value.approvals.length > 0)
  /** Where there is room for one only. */
  const view = useSignal<'dapp' | 'wallet'>(engine.state.value.status === 'empty' ? 'wallet' : 'dapp')

  useSignalEffect(() => {
    if (!asking.value) return
    const before = view.peek()
    view.value = 'wallet'
    return () => {
      view.value = before
    }
  })

  function open(text: string): void {
    try {
      visit.value = { url: parseDappAddress(text, window.origin), count: visit.value.count + 1 }
      frameOrigin.value = refusal.value = undefined
      hijacked.value = false
      view.value = 'dapp'
    } catch (error) {
      refusal.value = (error as Error).message
    }
  }

  const { url, count } = visit.value
  const wandered = frameOrigin.value !== url.origin && frameOrigin.value
  const otherView = view.value === 'dapp' ? 'wallet' : 'dapp'
  return (
    <div class={`host showing-${view.value}${asking.value ? ' asking' : ''}`}>
      <header class="bar">
        <span class="brand row">
          <Logo />
          <strong>Sparekey</strong>
        </span>
        <AddressBar key={count} address={wandered || url.href} onOpen={open} />
        <Button
          onClick={() => {
            view.value = otherView
          }}
        >
          Show {otherView}
        </Button>
        <span class="panel-title" role="status">
          {asking.value ? 'A request needs your answer' : 'Your wallet only ever asks here'}
        </span>
        <Alert>{refusal.value}</Alert>
      </header>
      <main class="stage">
        {hijacked.value ? (
          <p class="frame-notice row spread" role="alert">
            <span>
              This dapp kept taking the keyboard while you typed a secret, so it was closed. It may have caught a
              letter.
            </span>
            <Button look="link" onClick={() => open(url.href)}>
              Open it again
            </Button>
          </p>
        ) : (
          <DappFrame
            key={count}
            url={url}
            engine={engine}
            onOrigin={(origin) => {
              frameOrigin.value = origin
            }}
            onHijack={() => {
              hijacked.value = true
            }}
          />
        )}
      </main>
      <aside class="panel" aria-label="Wallet">
        <WalletScreens wallet={engine} hostOrigin={window.origin} alone={false} />
      </aside>
    </div>
  )
}
