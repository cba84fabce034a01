// Runs among the page's own scripts, after the click, for dapps that do not use our client. It has no power of its own.
import { discoverWallets } from '../sdk/client/index.ts'
import { randomUuid } from '../sdk/protocol/randomUuid.ts'
import { shellInfo } from '../sdk/wallet/identity.ts'
import { createInjectedProvider, type InjectedProvider } from './inpage/injectedProvider.ts'

/** Each click injects this file again. */
const installed = Symbol.for(shellInfo.extension.rdns)

// The relay never answers an opaque origin.
if (!(installed in window) && window.origin !== 'null') {
  Object.defineProperty(window, installed, { value: true })
  install()
}

function install(): void {
  const { provider, attach } = createInjectedProvider()
  const detail = Object.freeze({ info: Object.freeze({ uuid: randomUuid(), ...shellInfo.extension }), provider })
  function announce(): void {
    if (provider.isConnected()) window.dispatchEvent(new CustomEvent('eip6963:announceProvider', { detail }))
  }

  discoverWallets(
    (wallets) => {
      const wasConnected = provider.isConnected()
      attach(wallets.findLast(({ info }) => info.rdns === detail.info.rdns)?.provider)
      if (!wasConnected) announce()
    },
    { hosts: [] },
  )
  window.addEventListener('eip6963:requestProvider', announce)
  offerAsGlobal(provider)
  announce()
}

/** By plain assignment, which leaves the name open to a wallet that comes later. */
function offerAsGlobal(provider: InjectedProvider): void {
  // An element with the id "ethereum" shows under that name too, but not as the window's own property.
  const isTaken = Object.hasOwn(window, 'ethereum') && Reflect.get(window, 'ethereum') != null
  if (!isTaken && Reflect.set(window, 'ethereum', provider)) window.dispatchEvent(new Event('ethereum#initialized'))
}
