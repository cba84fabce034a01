import '../styles/tokens.css'
import '../styles/layout.css'
import '../styles/controls.css'
import '../styles/content.css'
import './signer.css'
import { render } from 'preact'
import { Failure } from '../parts/Failure.tsx'
import { Progress } from '../parts/Notice.tsx'
import { Screen } from '../parts/Screen.tsx'
import { meetOpener } from './meetOpener.ts'
import { type SignerOffer, SignerScreens } from './SignerScreens.tsx'
import { createSignerDesk } from './signerDesk.ts'

export interface SignerPage extends SignerOffer {
  isServed(origin: string): boolean
}

/** Runs the page that `openSignerWindow` opens. Whatever stops it, `prepare` included, is shown in its place. */
export async function showSigner(prepare: () => SignerPage | Promise<SignerPage>): Promise<void> {
  // Not the body itself, to which a wallet or a login adds elements of its own.
  const root = document.body.appendChild(Object.assign(document.createElement('div'), { className: 'wallet' }))
  render(
    <Screen title="Sparekey signer">
      <Progress>Waiting for the page that opened this window…</Progress>
    </Screen>,
    root,
  )
  try {
    const page = await prepare()
    const { origin, serve } = await meetOpener(page.isServed)
    const { question, handle } = createSignerDesk()
    serve(handle)
    render(<SignerScreens question={question} origin={origin} offer={page} />, root)
  } catch (error) {
    render(<Failure reason={(error as Error).message} />, root)
  }
}
