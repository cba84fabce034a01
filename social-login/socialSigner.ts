import { isSameAddress, toQuantity } from '../sdk/chain/index.ts'
import { type Key, keyFromPrivateKey } from '../sdk/keys/index.ts'
import { errorCodes, ProviderError } from '../sdk/provider/index.ts'
import type { Signer } from '../sdk/ui/signer/signerDesk.ts'
import type { SocialLoginConfig } from './config.ts'

/** Signs with the key behind a login, which stays in this window's memory. */
export function socialSigner(config: SocialLoginConfig): Signer {
  let key: Key | undefined
  let chainId = 1n

  function keyAt(address: string): Key {
    if (key && isSameAddress(key.id, address)) return key
    throw new ProviderError(errorCodes.unauthorized, `This login does not hold ${address}.`)
  }

  return {
    name: 'Continue with Web3Auth',
    isChainless: true,
    async answer(request) {
      switch (request.method) {
        case 'eth_requestAccounts':
          // Web3Auth calls its servers as it loads, so that waits for the click.
          key ??= keyFromPrivateKey(await (await import('./logIn.ts')).logIn(config))
          return [key.id]
        case 'eth_chainId':
          return toQuantity(chainId)
        case 'wallet_switchEthereumChain':
          chainId = request.chainId
          return null
        case 'personal_sign':
          return keyAt(request.address).sign({ type: 'message', bytes: request.bytes })
        case 'eth_signTypedData_v4':
          return keyAt(request.address).sign({ ...request, type: 'typedData' })
      }
    },
  }
}
