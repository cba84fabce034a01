import { Transaction } from 'ethers'
import { defineFromSignatures } from '../../sdk/chain/contract.ts'
import type { Address, Hex, NodeClient } from '../../sdk/chain/index.ts'
import type { BundleCall } from '../../sdk/userop/index.ts'

/** What posting a transaction to layer 1 costs now. Arbitrum takes it as gas, which the limit must allow for. */
export type DataFee = (call: BundleCall) => Promise<{ wei: bigint; gas: bigint }>

/** The OP Stack's and Scroll's. */
const oracles: Address[] = ['0x420000000000000000000000000000000000000F', '0x5300000000000000000000000000000000000002']
const oracle = defineFromSignatures(['function getL1Fee(bytes) view returns (uint256)'])

const arbSys: Address = '0x0000000000000000000000000000000000000064'
const nodeInterfaceAddress: Address = '0x00000000000000000000000000000000000000C8'
const nodeInterface = defineFromSignatures([
  'function gasEstimateL1Component(address, bool, bytes) view returns (uint64, uint256, uint256)',
])

/** As long as any real transaction's. */
const envelope = {
  type: 2,
  nonce: 0xabcdef,
  gasLimit: 0xabcdef,
  maxFeePerGas: 0xabcdef1234,
  maxPriorityFeePerGas: 0xabcdef12,
}

export async function findDataFee(node: NodeClient, chainId: number): Promise<DataFee> {
  for (const address of oracles) {
    if ((await node.getCode(address)) === '0x') continue
    return async (call) => {
      const unsigned = Transaction.from({ ...call, ...envelope, chainId }).unsignedSerialized as Hex
      return { wei: await oracle.read(node, address, 'getL1Fee', [unsigned]), gas: 0n }
    }
  }
  if ((await node.getCode(arbSys)) === '0x') return async () => ({ wei: 0n, gas: 0n })
  return async ({ to, data }) => {
    const [gas, price] = await nodeInterface.read(node, nodeInterfaceAddress, 'gasEstimateL1Component', [
      to,
      false,
      data,
    ])
    return { wei: gas * price, gas }
  }
}
