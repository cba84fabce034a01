import { getBytes, Interface, id, parseEther, SigningKey, Wallet } from 'ethers'
import { type Address, createNodeClient, type Hex, type NodeClient } from '../sdk/chain/index.ts'
import { handleOpsCall, hashOperation, type Operation } from '../sdk/userop/index.ts'
import { deployDevnet } from '../services/devnet/deployDevnet.ts'
import { devnetKey } from '../services/devnet/devnetKeys.ts'
import { DEVNET_CHAIN_ID } from '../services/devnet/startNode.ts'
import { deployPaymaster } from '../services/paymaster/chain/deployPaymaster.ts'
import { startTestNode, type TestNode } from './devnetNode.ts'

export type PaidChain = TestNode & {
  node: NodeClient
  paymaster: Address
  quoteKey: SigningKey
  /** An operation that creates account number `index` and makes one call from it. It has all but a paymaster. */
  draft(index: number, call?: { to: Address; data: Hex }): Promise<Operation>
  /** Signs an operation as its account's owner, and mines it. */
  land(operation: Operation): Promise<{ blockNumber: number }>
}

export const paidDomain = { version: '0.7', chainId: DEVNET_CHAIN_ID } as const

export const paidGas = {
  callGasLimit: 100_000n,
  verificationGasLimit: 500_000n,
  preVerificationGas: 50_000n,
  paymasterVerificationGasLimit: 150_000n,
  paymasterPostOpGasLimit: 100_000n,
  maxFeePerGas: 10n ** 9n,
  maxPriorityFeePerGas: 10n ** 9n,
}

const calls = new Interface([
  'function createAccount(address, uint256)',
  'function getAddress(address, uint256) view returns (address)',
  'function execute(address, uint256, bytes)',
])

/** A chain with our paymaster and no bundler, so that a test decides which operation lands and when. */
export async function startPaidChain(deposit = parseEther('100')): Promise<PaidChain> {
  const chain = await startTestNode()
  const node = createNodeClient(chain.nodeUrl)
  const { factory } = (await deployDevnet(chain.nodeUrl, undefined, DEVNET_CHAIN_ID)).contracts
  const quoteKey = new SigningKey(devnetKey('paymasterSigner').privateKey)
  const paymaster = await deployPaymaster(chain.signer, {
    signer: new Wallet(quoteKey).address as Address,
    versions: [paidDomain.version],
    deposit,
    stake: parseEther('1'),
    unstakeDelaySeconds: 86_400,
  })
  const owner = new Wallet(id('the owner of every account'))
  const encode = (name: string, args: unknown[]): Hex => calls.encodeFunctionData(name, args) as Hex

  return {
    ...chain,
    node,
    paymaster,
    quoteKey,
    async draft(index, call = { to: owner.address as Address, data: '0x' }) {
      const found = await node.call({ to: factory, data: encode('getAddress', [owner.address, index]) })
      return {
        ...paidGas,
        sender: calls.decodeFunctionResult('getAddress', found)[0],
        nonce: 0n,
        factory,
        factoryData: encode('createAccount', [owner.address, index]),
        callData: encode('execute', [call.to, 0, call.data]),
        signature: '0x',
      }
    },
    async land(operation) {
      const signature = owner.signMessageSync(getBytes(hashOperation(operation, paidDomain))) as Hex
      const sent = await chain.signer.sendTransaction(handleOpsCall({ ...operation, signature }, paidDomain.version))
      return (await sent.wait()) as { blockNumber: number }
    },
  }
}
