import { type Signal, useSignal } from '@preact/signals'
import type { VNode } from 'preact'
import { useLayoutEffect, useRef } from 'preact/hooks'
import { frameTransport, relayWallets, serveWallet } from '../sdk/provider/index.ts'
import { Progress } from '../sdk/ui/index.ts'
import { shellInfo } from '../sdk/wallet/identity.ts'
import type { Engine } from '../sdk/wallet/index.ts'
import { FrameNotice } from './FrameNotice.tsx'
import { guardSecrets } from './guardSecrets.ts'

// No top navigation, pointer lock or full screen: with those a dapp could replace or cover the host.
// `allow-same-origin` gives the dapp its own origin, never the host's.
const sandbox = 'allow-scripts allow-same-origin allow-forms allow-popups allow-downloads allow-modals'
/** How long a page that has loaded may take to look for a wallet. */
const silenceMs = 2500

interface DappFrameProps {
  url: URL
  engine: Engine
  /** Kept at the origin of the page in the frame. A page that sends no message leaves it unknown. */
  origin: Signal<string | undefined>
  onHijack(): void
}

/** One visit to a dapp. Opening another address makes a new frame, which inherits nothing. */
export function DappFrame({ url, engine, origin, onHijack }: DappFrameProps): VNode {
  const frame = useRef<HTMLIFrameElement>(null)
  const loads = useSignal(0)
  const heard = useRef(false)
  const trouble = useSignal<'silent' | 'unreachable' | undefined>(undefined)
  const dismiss = (): void => {
    trouble.value = undefined
  }

  useLayoutEffect(() => {
    const element = frame.current as HTMLIFrameElement
    const transport = frameTransport(element)
    const stops = [
      serveWallet({ info: shellInfo.host, transport, connect: engine.connect }),
      relayWallets(transport),
      guardSecrets({ frame: element, onHijack }),
      transport.listen(({ type }, sender) => {
        if (type === 'leave') return
        heard.current = true
        origin.value = sender
        dismiss()
      }),
    ]
    return () => {
      for (const stop of stops) stop()
    }
  }, [])

  // Browsers hide from a page where its frame is and whether it was refused. A client answers the roll call
  // that follows each load, so silence is the only sign.
  async function diagnose(): Promise<void> {
    const load = ++loads.value
    const isSilent = (): boolean => !heard.current && load === loads.value
    heard.current = false
    if (load > 1) origin.value = undefined
    await new Promise((resolve) => setTimeout(resolve, silenceMs))
    const isDown = isSilent() && load === 1 && !(await isReachable(url))
    if (isSilent()) trouble.value = isDown ? 'unreachable' : 'silent'
  }

  return (
    <>
      {trouble.value === 'unreachable' && (
        <FrameNotice action="Dismiss" onAction={dismiss}>
          {url.origin} could not be loaded. Check the address, and that the site is running.
        </FrameNotice>
      )}
      {trouble.value === 'silent' && (
        <FrameNotice action="Dismiss" onAction={dismiss}>
          This page has not asked for a wallet. If nothing or an error shows below, the site refuses to be framed:{' '}
          <a href={url.href} target="_blank" rel="noreferrer">
            open it in its own tab
          </a>{' '}
          and click the Sparekey extension there.
        </FrameNotice>
      )}
      {loads.value === 0 && (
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

function isReachable(url: URL): Promise<boolean> {
  // The content security policy lets the host frame every loopback address, but fetch from these only.
  if (url.protocol === 'http:' && !['localhost', '127.0.0.1'].includes(url.hostname)) return Promise.resolve(true)
  return fetch(url, { method: 'HEAD', mode: 'no-cors', credentials: 'omit', referrerPolicy: 'no-referrer' }).then(
    () => true,
    () => false,
  )
}
