import { randomBytes } from 'node:crypto'
import { createRequire } from 'node:module'
import type { BrowserContext, Route } from '@playwright/test'

export interface Web3AuthServers {
  /** Each host that was called. */
  readonly hosts: Set<string>
  readonly sessionId: string
  isDown: boolean
}

const chain = { chainNamespace: 'eip155', chainId: '0x1', rpcTarget: 'https://node.invalid', displayName: 'Ethereum' }
/** A project with more turned on than the page wants: a chain, and other wallets. */
const project = {
  teamId: 1,
  chains: [chain],
  externalWalletAuth: {},
  embeddedWalletAuth: [{ authConnection: 'google', authConnectionId: 'web3auth', clientId: 'test', isDefault: true }],
}

const blankImage = '<svg xmlns="http://www.w3.org/2000/svg" width="20" height="20"/>'

/** Web3Auth's frame, in which every login succeeds at once. */
const frame = (sessionId: string): string => `<!doctype html><script>
  const given = new URLSearchParams(location.hash.slice(1))
  const send = (type, data) => parent.postMessage({ type, data, nonce: given.get('nonce') }, given.get('origin'))
  onmessage = ({ data }) => data.type === 'login_initiated' && send('login_success', { sessionId: '${sessionId}' })
  send('setup_complete')
</script>`

/**
 * Answers for Web3Auth's servers, as far as its library's source shows what they say. The library is the real one;
 * the identity provider and the network that rebuilds the key are not here, and `privateKey` stands for their result.
 */
export async function answerForWeb3Auth(context: BrowserContext, privateKey: string): Promise<Web3AuthServers> {
  const { encryptData } = createRequire(new URL('../../social-login/', import.meta.url))('@toruslabs/metadata-helpers')
  const servers: Web3AuthServers = { hosts: new Set(), sessionId: randomBytes(32).toString('hex'), isDown: false }
  const session = await encryptData(servers.sessionId, { privKey: privateKey.slice(2), userInfo: { name: 'Test' } })

  function answer(route: Route): Promise<void> {
    const { hostname, pathname } = new URL(route.request().url())
    servers.hosts.add(hostname)
    if (servers.isDown) return route.abort()
    if (pathname.endsWith('/v2/configuration')) return route.fulfill({ json: project })
    if (pathname.endsWith('/frame')) return route.fulfill({ contentType: 'text/html', body: frame(servers.sessionId) })
    if (pathname.endsWith('/store/get')) return route.fulfill({ json: { message: session } })
    if (pathname.endsWith('.svg')) return route.fulfill({ contentType: 'image/svg+xml', body: blankImage })
    return route.fulfill({ json: {} })
  }
  await context.route(
    ({ protocol, hostname }) => protocol.startsWith('http') && !['localhost', '127.0.0.1'].includes(hostname),
    answer,
  )
  await context.routeWebSocket(/./, (socket) => void servers.hosts.add(new URL(socket.url()).hostname))
  return servers
}
