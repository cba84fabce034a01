import type { WalletInfo } from '../protocol/index.ts'

/** The logo, on a background that tells the shells apart in a dapp's list. */
function icon(background: string): string {
  const key = 'M8 12a4 4 0 1 0 0 8 4 4 0 0 0 0-8zM11 13l9-9M17 7l3 3M14.5 9.5l2 2'
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="96" height="96" viewBox="-6 -6 36 36"><rect x="-6" y="-6" width="36" height="36" rx="9" fill="${background}"/><path d="${key}" fill="none" stroke="#fff" stroke-width="2.4" stroke-linecap="round"/></svg>`
  return `data:image/svg+xml,${encodeURIComponent(svg)}`
}

/** How each shell presents itself to dapps. */
export const shellInfo: Record<'host' | 'extension', Omit<WalletInfo, 'uuid'>> = {
  host: { name: 'Sparekey host', rdns: 'dev.sparekey.host', icon: icon('#0b7350') },
  extension: { name: 'Sparekey extension', rdns: 'dev.sparekey.extension', icon: icon('#14201a') },
}
