import { randomBytes } from 'node:crypto'
import { sha256 } from 'ethers'
import { afterAll, beforeAll } from 'vitest'
import {
  createRequestEnvelope,
  type NotaryCall,
  type RequestDraft,
  type RequestEnvelope,
  requestIdOf,
  requestSignatureCall,
} from '../sdk/as2/index.ts'
import { signatureRequestsBytecode } from '../sdk/as2/requests/contracts.generated.ts'
import {
  type Address,
  createNodeClient,
  deployDeterministic,
  type Hex,
  type NodeClient,
  parseAddress,
  type TransactionReceipt,
} from '../sdk/chain/index.ts'
import { startTestNode, type TestNode } from './devnetNode.ts'

export const newAddress = (): Address => parseAddress(`0x${randomBytes(20).toString('hex')}`)
export const hashOf = (text: string): Hex => sha256(Buffer.from(text)) as Hex

interface RequestsChain {
  anvil: TestNode
  node: NodeClient
  /** From any address. */
  send(from: Address, call: NotaryCall): Promise<TransactionReceipt>
  /** Sends a request; by default from one new address to another, for a document that says "agreement". */
  ask(draft?: Partial<RequestDraft>): Promise<{ id: Hex; envelope: RequestEnvelope; receipt: TransactionReceipt }>
}

/** A node with the contract for signature requests, for the calling file's tests. */
export function useRequestsChain(): RequestsChain {
  const chain = { send, ask } as RequestsChain
  beforeAll(async () => {
    chain.anvil = await startTestNode()
    chain.node = createNodeClient(chain.anvil.nodeUrl)
    await deployDeterministic(chain.anvil.signer, {
      salt: `0x${'00'.repeat(32)}`,
      creationCode: signatureRequestsBytecode,
    })
  })
  afterAll(() => chain.anvil.stop())
  return chain

  async function send(from: Address, call: NotaryCall): Promise<TransactionReceipt> {
    await chain.anvil.signer.provider.send('anvil_impersonateAccount', [from])
    await chain.anvil.signer.provider.send('anvil_setBalance', [from, '0xde0b6b3a7640000'])
    await chain.node.call({ from, ...call })
    const hash = await chain.node.sendTransaction({ from, ...call })
    for (;;) {
      const receipt = await chain.node.getTransactionReceipt(hash)
      if (receipt?.status === 0n) throw new Error('The transaction failed.')
      if (receipt) return receipt
    }
  }

  async function ask(draft: Partial<RequestDraft> = {}): ReturnType<RequestsChain['ask']> {
    const envelope = createRequestEnvelope({
      chainId: 31337,
      requester: newAddress(),
      subject: 'Supply agreement',
      label: 'approval',
      documents: [{ name: 'agreement.txt', hash: hashOf('agreement') }],
      signers: [{ address: newAddress(), name: 'Bob' }],
      ...draft,
    })
    return {
      id: requestIdOf(envelope),
      envelope,
      receipt: await send(envelope.requester, requestSignatureCall(envelope)),
    }
  }
}
