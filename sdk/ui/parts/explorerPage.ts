import type { Network } from '../../chain/index.ts'

/** A page of the network's explorer, by EIP-3091. Undefined where it has none. */
export function explorerPage(
  { explorerUrl }: Network,
  kind: 'tx' | 'token' | 'address',
  id?: string,
): string | undefined {
  if (!explorerUrl || !id) return undefined
  const { origin, pathname } = new URL(explorerUrl)
  return `${origin}${pathname.replace(/\/+$/, '')}/${kind}/${id}`
}
