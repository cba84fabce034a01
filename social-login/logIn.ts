import { authConnector, CHAIN_NAMESPACES, type CustomChainConfig, WALLET_CONNECTORS, Web3Auth } from '@web3auth/modal'
import type { Hex } from '../sdk/chain/index.ts'
import type { SocialLoginConfig } from './config.ts'

// For an Ethereum chain, Web3Auth signs in a frame from its own servers, and only for the chains it was told of.
// For any other it hands over the key, so that this page signs just what it showed. No node is ever asked.
const anyChain: CustomChainConfig = {
  chainNamespace: CHAIN_NAMESPACES.OTHER,
  // "spare" in ASCII: it must be hex, and unlike any chain on the project's dashboard.
  chainId: '0x7370617265',
  displayName: 'Sparekey',
  rpcTarget: location.origin,
  blockExplorerUrl: '',
  logo: '',
  ticker: '',
  tickerName: '',
}

let started: Web3Auth | undefined

/** Shows Web3Auth's dialog, and resolves with the secp256k1 key of whoever logs in. */
export async function logIn(config: SocialLoginConfig): Promise<Hex> {
  started ??= await start(config).catch((cause) => {
    throw new Error('Web3Auth could not start. Check the connection and the client id, then try again.', { cause })
  })
  const provider = await started.connect().catch((cause) => {
    throw new Error(`The login did not finish: ${cause?.message ?? cause}`, { cause })
  })
  const key = await provider?.request({ method: 'private_key' }).catch(() => undefined)
  if (typeof key !== 'string' || !/^[0-9a-f]{64}$/i.test(key)) throw new Error('Web3Auth gave no key for this login.')
  return `0x${key}`
}

async function start({ clientId, network }: SocialLoginConfig): Promise<Web3Auth> {
  const hidden = { label: '', showOnModal: false }
  const web3auth = new Web3Auth({
    clientId,
    web3AuthNetwork: network,
    chains: [anyChain],
    defaultChainId: anyChain.chainId,
    disableAnalytics: true,
    // A session id unlocks the key, so it must end with the window.
    storageType: 'session',
    connectors: [authConnector({ connectorSettings: { storage: 'session' } })],
    // Other wallets have a window of their own, and would hand over no key.
    multiInjectedProviderDiscovery: false,
    // The entry for `auth` changes nothing, but the library fails without it.
    modalConfig: {
      hideWalletDiscovery: true,
      connectors: {
        [WALLET_CONNECTORS.AUTH]: { label: 'auth' },
        [WALLET_CONNECTORS.METAMASK]: hidden,
        [WALLET_CONNECTORS.WALLET_CONNECT_V2]: hidden,
      },
    },
    uiConfig: { appName: 'Sparekey', mode: 'auto' },
  })
  await web3auth.init()
  return web3auth
}
