import { type Hex, toHex } from 'viem'
import { privateKeyToAccount } from 'viem/accounts'

/** Another wallet, as strict about accounts and chains as MetaMask. viem signs, as a judge of our encoding. */
export interface ScriptedWallet {
  readonly address: Hex
  chainId: number
  knownChains: number[]
  /** Its user refuses all that needs consent. */
  isRejecting: boolean
  /** The methods that reached it. */
  readonly asked: string[]
  /** Rejects with a plain object, as many wallets do. */
  request(request: { method: string; params?: unknown[] }): Promise<unknown>
}

export function scriptedWallet(privateKey: string): ScriptedWallet {
  const account = privateKeyToAccount(privateKey as Hex)
  const refuse = (code: number, message: string): Promise<never> => Promise.reject({ code, message })
  const holds = (address: unknown): boolean => `${address}`.toLowerCase() === account.address.toLowerCase()

  const wallet: ScriptedWallet = {
    address: account.address,
    chainId: 1,
    knownChains: [1, 31337],
    isRejecting: false,
    asked: [],
    async request({ method, params: [first, second] = [] }) {
      wallet.asked.push(method)
      if (method === 'eth_chainId') return toHex(wallet.chainId)
      if (wallet.isRejecting) return refuse(4001, 'User rejected the request.')
      if (method === 'eth_requestAccounts') return [account.address.toLowerCase()]
      if (method === 'wallet_switchEthereumChain') {
        const chainId = Number(Object(first).chainId)
        if (!wallet.knownChains.includes(chainId)) return refuse(4902, 'Unrecognized chain ID.')
        wallet.chainId = chainId
        return null
      }
      if (method === 'personal_sign' && holds(second)) return account.signMessage({ message: { raw: first as Hex } })
      if (method !== 'eth_signTypedData_v4' || !holds(first)) return refuse(4100, 'Not authorized.')
      const data = JSON.parse(second as string)
      if (Number(data.domain.chainId ?? wallet.chainId) !== wallet.chainId) return refuse(-32602, 'Wrong chain.')
      return account.signTypedData(data)
    },
  }
  return wallet
}
