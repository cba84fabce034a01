import type { VNode } from 'preact'
import { Alert, Button, Fact, Screen, useArmed, visible, Warning } from '../sdk/ui/index.ts'
import { parseDappAddress } from './dappAddress.ts'

interface LinkedDappProps {
  /** The value of `?dapp=`. */
  text: string
  onOpen(): void
  onCancel(): void
}

/** Anyone can write a link, and a page inside the wallet's own site borrows its trust. So the user sees it first. */
export function LinkedDapp({ text, onOpen, onCancel }: LinkedDappProps): VNode {
  const armed = useArmed(text)
  const cancel = <Button onClick={onCancel}>Cancel</Button>
  let url: URL
  try {
    url = parseDappAddress(text, window.origin)
  } catch (error) {
    return (
      <section class="linked wallet">
        <Screen title="This link cannot be opened" footer={cancel}>
          <Alert>{(error as Error).message}</Alert>
        </Screen>
      </section>
    )
  }

  const choices = (
    <div class="pair">
      {cancel}
      <Button look="primary" disabled={!armed} onClick={onOpen}>
        Open dapp
      </Button>
    </div>
  )
  return (
    <section class="linked wallet">
      <Screen title="Open this dapp?" footer={choices}>
        <p class="muted">
          A link asks to open this site. Sparekey has not checked it, and nothing has been loaded from it.
        </p>
        <strong class="card site">{url.origin}</strong>
        {/(^|\.)xn--/.test(url.hostname) && (
          <Warning>Its name has letters from outside a to z, which can imitate another site's.</Warning>
        )}
        {visible(text) !== text && <Warning>The link holds invisible characters, which can disguise it.</Warning>}
        {/* Never the link's own text: a parsed address is plain ASCII, so nothing in it can pass for something else. */}
        <Fact label="Whole address" value={url.href} />
      </Screen>
    </section>
  )
}
