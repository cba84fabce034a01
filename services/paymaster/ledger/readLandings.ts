import { findLogs } from '../../../sdk/chain/findLogs.ts'
import type { Address, Block, Hex, Log, NodeClient } from '../../../sdk/chain/index.ts'
import { entryPointContract, entryPoints, entryPointVersion } from '../../../sdk/userop/entryPoint.ts'
import { paymasterContract } from '../chain/contracts.ts'
import { lower, type OperationRow } from './rows.ts'

/** An operation that the contract paid for, as the chain tells it. */
export type Landing = Omit<OperationRow, 'project_id' | 'policy_id' | 'way' | 'day' | 'token' | 'charge' | 'debt'> & {
  charged?: { token: Address; amount: bigint }
}

type Source = { node: NodeClient; paymaster: Address; signal?: AbortSignal }

/**
 * The paymaster's operations from `fromBlock` to `tip`.
 * @param findKnown Which of some hashes are recorded already. They are left out.
 */
export async function readLandings(
  { node, paymaster, signal }: Source,
  { fromBlock, tip }: { fromBlock: bigint; tip: Block },
  findKnown: (hashes: Hex[]) => Promise<Set<Hex>>,
): Promise<Landing[]> {
  const paymasterTopic: Hex = `0x${lower(paymaster).slice(2).padStart(64, '0')}`
  const filter = {
    address: Object.values(entryPoints),
    topics: [entryPointContract.eventTopic('UserOperationEvent'), null, null, paymasterTopic],
    fromBlock,
    toBlock: tip.number,
  }
  const hashIn = (log: Log): Hex => lower(log.topics[1] as Hex)
  const landings: Landing[] = []
  let block = tip
  let receipt: Awaited<ReturnType<NodeClient['getTransactionReceipt']>> = null

  for await (const { logs } of findLogs(node, filter, { signal })) {
    const known = logs.length > 0 ? await findKnown(logs.map(hashIn)) : undefined
    for (const log of logs) {
      const event = entryPointContract.decodeEvent('UserOperationEvent', log)
      const version = entryPointVersion(log.address)
      if (!event || !version || known?.has(hashIn(log))) continue
      if (block.number !== log.blockNumber) block = await node.getBlock(log.blockNumber)
      if (block.hash !== log.blockHash) throw new Error('The node gave a log from a block that is not on its chain.')
      // A receipt is whole or absent. A second search for logs could come back empty from a node that lags,
      // and turn a fee that was paid into a debt.
      if (receipt?.transactionHash !== log.transactionHash) {
        receipt = await node.getTransactionReceipt(log.transactionHash)
      }
      if (!receipt || receipt.logs[0]?.blockHash !== log.blockHash) {
        throw new Error(`The node has no receipt for ${log.transactionHash} in block ${log.blockNumber}.`)
      }
      const charged = receipt.logs
        .filter((other) => lower(other.address) === lower(paymaster) && other.topics[1] === log.topics[1])
        .map((other) => paymasterContract.decodeEvent('Charged', other))
        .find((decoded) => decoded !== undefined)
      landings.push({
        hash: hashIn(log),
        version,
        sender: lower(event.sender),
        nonce: event.nonce,
        block_number: block.number,
        block_time: block.timestamp,
        transaction_hash: log.transactionHash,
        success: event.success,
        wei: event.actualGasCost,
        charged: charged && { token: lower(charged.token), amount: charged.amount },
      })
    }
  }
  return landings
}
