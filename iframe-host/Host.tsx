import { type Signal, signal, useComputed, useSignal, useSignalEffect } from '@preact/signals'
import type { VNode } from 'preact'
import { Alert, Button, Logo, WalletScreens } from '../sdk/ui/index.ts'
import type { Engine } from '../sdk/wallet/index.ts'
import { AddressBar } from './AddressBar.tsx'
import { parseDappAddress } from './dappAddress.ts'
import { Stage } from './Stage.tsx'

/** The bar and the wallet's panel stand beside the frame and never over it, so all that is in the frame is the dapp's. */
export function Host({ engine, firstDapp }: { engine: Engine; firstDapp: string }): VNode {
  const visit = useSignal(newVisit(firstDapp))
  const refusal = useSignal<string | undefined>(undefined)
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
      visit.value = newVisit(text)
      refusal.value = undefined
      view.value = 'dapp'
    } catch (error) {
      refusal.value = (error as Error).message
    }
  }

  const { id, url, origin } = visit.value
  const otherView = view.value === 'dapp' ? 'wallet' : 'dapp'
  return (
    <div class={`host showing-${view.value}${asking.value ? ' asking' : ''}`}>
      <header class="bar">
        <span class="brand row">
          <Logo />
          <strong>Sparekey</strong>
        </span>
        <AddressBar key={id} address={origin.value === url.origin ? url.href : origin.value} onOpen={open} />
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
        <Stage key={id} url={url} engine={engine} origin={origin} />
      </main>
      <aside class="panel" aria-label="Wallet">
        <WalletScreens wallet={engine} hostOrigin={window.origin} alone={false} />
      </aside>
    </div>
  )
}

function newVisit(address: string): { id: string; url: URL; origin: Signal<string | undefined> } {
  const url = parseDappAddress(address, window.origin)
  return { id: crypto.randomUUID(), url, origin: signal(url.origin) }
}
