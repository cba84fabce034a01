import { signal } from '@preact/signals'
import { showSigner } from '../sdk/ui/signer/showSigner.tsx'
import { fetchSocialLoginConfig } from './config.ts'
import { socialSigner } from './socialSigner.ts'

const note = (
  <>
    <p class="muted">Whoever controls that login, or Web3Auth's servers, controls this key.</p>
    {/* Web3Auth's licence asks for this notice. */}
    <small>This page uses Web3Auth, copyright Torus Labs Private Limited, licensed for non-commercial use.</small>
  </>
)

await showSigner(async () => {
  const config = await fetchSocialLoginConfig()
  return {
    title: 'Social login',
    signers: signal([socialSigner(config)]),
    note,
    isServed: (origin) => config.openers.includes(origin),
  }
})
