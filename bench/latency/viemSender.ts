import { createPublicClient, defineChain, encodeFunctionData, http } from 'viem'
import {
  createBundlerClient,
  entryPoint07Abi,
  entryPoint07Address,
  getUserOperationHash,
  toSmartAccount,
} from 'viem/account-abstraction'
import { mnemonicToAccount } from 'viem/accounts'
import { sparekeyAccountAbi } from '../../sdk/account/index.ts'
import type { Address, Network } from '../../sdk/chain/index.ts'
import { ecdsaStubSignature } from '../../sdk/keys/privateKey.ts'
import { payment, type Sender } from './sender.ts'

interface Options {
  network: Network
  /** Where it looks for the receipt, which is not timed. */
  receiptUrl: string
  phrase: string
  /** Deployed already. */
  address: Address
  batch?: boolean
  /** Unless this is set, viem takes a new key for each operation, and so leaves the wallet's nonce alone. */
  nonceKey?: bigint
}

/** viem's `sendUserOperation` with its defaults. The clients are kept, and with them all that viem remembers. */
export async function viemSender({ network, receiptUrl, phrase, address, batch, nonceKey }: Options): Promise<Sender> {
  const { chainId, name, nodeUrl, bundlerUrl } = network
  const nativeCurrency = { name: 'Ether', symbol: 'ETH', decimals: 18 }
  const chain = defineChain({ id: chainId, name, nativeCurrency, rpcUrls: { default: { http: [nodeUrl] } } })
  const client = createPublicClient({ chain, transport: http(nodeUrl, { batch }) })
  const owner = mnemonicToAccount(phrase)
  const unused = (): Promise<never> => Promise.reject(new Error('The benchmark only sends from a deployed account.'))

  const account = await toSmartAccount({
    client,
    entryPoint: { abi: entryPoint07Abi, address: entryPoint07Address, version: '0.7' },
    getAddress: async () => address,
    getStubSignature: async () => ecdsaStubSignature,
    async encodeCalls([call]) {
      const { to, value = 0n, data = '0x' } = call as NonNullable<typeof call>
      return encodeFunctionData({ abi: sparekeyAccountAbi, functionName: 'execute', args: [to, value, data] })
    },
    signUserOperation(operation) {
      const domain = { chainId, entryPointAddress: entryPoint07Address, entryPointVersion: '0.7' } as const
      const raw = getUserOperationHash({ ...domain, userOperation: { ...operation, sender: address } })
      return owner.signMessage({ message: { raw } })
    },
    getFactoryArgs: unused,
    signMessage: unused,
    signTypedData: unused,
  })
  const bundler = createBundlerClient({ account, client, transport: http(bundlerUrl) })
  const receipts = createBundlerClient({ transport: http(receiptUrl), pollingInterval: 30 })

  return async () => {
    const nonce = nonceKey === undefined ? undefined : await account.getNonce({ key: nonceKey })
    const hash = await bundler.sendUserOperation({ calls: [payment], nonce })
    return {
      async landed() {
        const { success } = await receipts.waitForUserOperationReceipt({ hash })
        if (!success) throw new Error("viem's operation failed.")
      },
    }
  }
}
