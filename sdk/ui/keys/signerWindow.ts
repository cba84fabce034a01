import { openSignerWindow } from '../../keys/external/openSignerWindow.ts'
import type { Eip1193Provider } from '../../keys/index.ts'
import type { Shell } from '../shell.ts'

export type WindowKind = 'external' | 'social' | 'contract'

export async function inSignerWindow<T>(
  { config }: Shell,
  kind: WindowKind,
  use: (provider: Eip1193Provider) => Promise<T>,
): Promise<T> {
  const url = kind === 'social' ? config.socialLoginUrl : new URL('signer.html', config.hostUrl).href
  if (!url) throw new Error('Social login is not set up for this wallet.')
  const { provider, close } = await openSignerWindow(url)
  return use(provider).finally(close)
}
