// Injected into a tab when the user clicks the toolbar icon, and never before. It holds no secret and no state.
import browser from 'webextension-polyfill'
import { serveWallet, windowTransport } from '../sdk/provider/index.ts'
import { shellInfo } from '../sdk/wallet/identity.ts'
import { openChannel } from './channel.ts'
import { relayPort } from './portNames.ts'

/** The content scripts' own globals, which the page cannot see. Each click injects this file again. */
const scope = globalThis as { isRelaying?: boolean }

if (scope.isRelaying !== true) {
  scope.isRelaying = true
  const stop = serveWallet({
    info: shellInfo.extension,
    transport: windowTransport(),
    connect({ site, signal, emit }) {
      let connected = false
      const channel = openChannel({
        connect: () => browser.runtime.connect({ name: relayPort + (site.reportedBy ? site.origin : '') }),
        onNotice(name, data) {
          // A restarted background greets the page anew, though for the page nothing has changed.
          if (name !== 'connect' || !connected) emit(name, data)
          connected = true
        },
        onOrphaned() {
          scope.isRelaying = false
          stop()
        },
      })
      signal.addEventListener('abort', channel.close)
      return ({ method, params }) => channel.call(method, params)
    },
  })
}
