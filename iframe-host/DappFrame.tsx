import { useSignal } from '@preact/signals'
import type { VNode } from 'preact'
import { useLayoutEffect, useRef } from 'preact/hooks'
import { frameTransport, relayWallets, serveWallet } from '../sdk/provider/index.ts'
import { Button, Progress } from '../sdk/ui/index.ts'
import { shellInfo } from '../sdk/wallet/identity.ts'
import type { Engine } from '../sdk/wallet/index.ts'
import { guardSecrets } from './guardSecrets.ts'

// No top navigation, pointer lock or full screen: with those a dapp could replace or cover the host.
// `allow-same-origin` gives the dapp its own origin, never the host's.
const sandbox = 'allow-scripts allow-same-origin allow-forms allow-popups allow-downloads allow-modals'
/** How long a page that has loaded may take to look for a wallet. */
const silenceMs = 2500

type Status = 'loading' | 'loaded' | 'talking' | 'silent' | 'unreachable'

interface DappFrameProps {
  url: URL
  engine: Engine
  /** Called with the origin of each page in the frame that looks for a wallet. */
  onOrigin(origin: string): void
  onHijack(): void
}

/** One visit to a dapp. Opening another address makes a new frame, which inherits nothing. */
export function DappFrame({ url, engine, onOrigin, onHijack }: DappFrameProps): VNode {
  const frame = useRef<HTMLIFrameElement>(null)
  const status = useSignal<Status>('loading')

  useLayoutEffect(() => {
    const element = frame.current as HTMLIFrameElement
    const transport = frameTransport(element)
    const stops = [
      serveWallet({ info: shellInfo.host, transport, connect: engine.connect }),
      relayWallets(transport),
      guardSecrets({ frame: element, onHijack }),
      transport.listen(({ type }, origin) => {
        if (type === 'leave') return
        status.value = 'talking'
        onOrigin(origin)
      }),
    ]
    return () => {
      for (const stop of stops) stop()
    }
  }, [])

  // Browsers hide from a page whether its frame was refused, so silence is the only sign.
  async function diagnose(): Promise<void> {
    if (status.value !== 'loading') return
    status.value = 'loaded'
    await new Promise((resolve) => setTimeout(resolve, silenceMs))
    const verdict = status.value === 'loaded' && ((await isReachable(url)) ? 'silent' : 'unreachable')
    if (verdict && status.value === 'loaded') status.value = verdict
  }

  return (
    <>
      {(status.value === 'silent' || status.value === 'unreachable') && (
        <p class="frame-notice row spread" role="alert">
          {status.value === 'silent' ? (
            <Silent url={url} />
          ) : (
            <span>{url.origin} could not be loaded. Check the address, and that the site is running.</span>
          )}
          <Button
            look="link"
            onClick={() => {
              status.value = 'talking'
            }}
          >
            Dismiss
          </Button>
        </p>
      )}
      {status.value === 'loading' && (
        <p class="frame-loading">
          <Progress>Opening {url.host}</Progress>
        </p>
      )}
      <iframe
        key="frame"
        ref={frame}
        title="Dapp"
        sandbox={sandbox}
        allow="clipboard-write"
        referrerpolicy="no-referrer"
        src={url.href}
        onLoad={diagnose}
      />
    </>
  )
}

function Silent({ url }: { url: URL }): VNode {
  return (
    <span>
      {url.origin} has not asked for a wallet. If nothing or an error shows below, the site refuses to be framed:{' '}
      <a href={url.href} target="_blank" rel="noreferrer">
        open it in its own tab
      </a>{' '}
      and click the Sparekey extension there.
    </span>
  )
}

function isReachable(url: URL): Promise<boolean> {
  return fetch(url, { method: 'HEAD', mode: 'no-cors', credentials: 'omit', referrerPolicy: 'no-referrer' }).then(
    () => true,
    () => false,
  )
}
