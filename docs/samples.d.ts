// What the manual's code samples take as given. `npm test -- samples` compiles them against this.
import type { Wallet as EthersWallet } from 'ethers'
import type { createRequestEnvelope, inspectAs2 } from 'sparekey/as2'
import type { Address, Hex, Network, NodeClient } from 'sparekey/chain'
import type { TypedData } from 'sparekey/keys'
import type { Call, Operation, Route, SmartAccount } from 'sparekey/userop'
import type { PublicClient } from 'viem'

type As2Options = NonNullable<Parameters<typeof inspectAs2>[1]>

declare global {
  // biome-ignore lint/suspicious/noExplicitAny: Each method of EIP-1193 has its own result.
  const provider: { request(request: { method: string; params?: object }): Promise<any> }
  const publicClient: PublicClient
  const signer: EthersWallet & { address: Address }
  const node: NodeClient
  const network: Network
  const chainId: number
  const route: Route
  const account: SmartAccount
  const calls: Call[]
  const operations: Operation[]

  const address: Address, from: Address, sender: Address, owner: Address, token: Address, shop: Address
  const requester: Address, supplier: Address, worker: Address, supervisor: Address, founder: Address, member: Address
  const recipients: Address[]
  const privateKey: Hex, secret: Hex, hash: Hex, proof: Hex
  const phrase: string, subject: string, body: string, nodeUrl: string, bundlerUrl: string
  const inAYear: number
  const typedData: TypedData
  const draft: Parameters<typeof createRequestEnvelope>[0]
  const key: As2Options['key'], signerCert: As2Options['signerCert']
  const order: Blob, invoice: Blob
  const messageBytes: Uint8Array, receiptBytes: Uint8Array, rawBody: Uint8Array
  const request: { headers: Record<string, string | undefined> }
}
