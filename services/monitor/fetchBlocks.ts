import * as v from 'valibot'
import { createNodeClient, type Hex, RpcError, toQuantity } from '../../sdk/chain/index.ts'
import * as wire from '../../sdk/chain/wire.ts'
import { type EntryPointVersion, entryPointContract, entryPoints } from '../../sdk/userop/entryPoint.ts'

/** How many blocks are asked for at once. They are not batched: nodes limit the size of a batch's answer. */
export const CONCURRENCY = 8
const RECEIPTS_AT_ONCE = 20

const versions = new Map(Object.entries(entryPoints).map(([version, address]) => [address.toLowerCase(), version]))
const operationTopic = entryPointContract.eventTopic('UserOperationEvent')
// Rollups' own transactions, and chains from before London or Byzantium, lack some fields.
const optional = v.nullish(wire.quantity)

// Addresses stay in lower case: their checksums would take longer than all the rest.
const transaction = v.object({
  hash: wire.hash,
  from: wire.hex,
  to: v.nullish(wire.hex),
  value: optional,
  gas: optional,
  gasPrice: optional,
})

const block = v.object({
  number: wire.quantity,
  hash: wire.hash,
  parentHash: wire.hash,
  timestamp: wire.quantity,
  baseFeePerGas: optional,
  gasUsed: wire.quantity,
  gasLimit: wire.quantity,
  transactions: v.array(transaction),
})

const log = v.object({ address: v.string(), topics: v.array(v.string()), data: v.string() })

const receipt = v.object({
  transactionHash: wire.hash,
  blockHash: wire.hash,
  gasUsed: wire.quantity,
  status: optional,
  effectiveGasPrice: optional,
  blobGasUsed: optional,
  blobGasPrice: optional,
  l1Fee: optional,
  logs: v.array(log),
})

type Receipt = v.InferOutput<typeof receipt>
type LandedOperation = NonNullable<ReturnType<typeof entryPointContract.decodeEvent<'UserOperationEvent'>>> & {
  version: EntryPointVersion
}
export type MinedTransaction = v.InferOutput<typeof transaction> & {
  receipt: Omit<Receipt, 'logs'>
  operations: LandedOperation[]
}
export type MinedBlock = Omit<v.InferOutput<typeof block>, 'transactions'> & { transactions: MinedTransaction[] }

/** The blocks from `first` to `last`, in order, each with the receipts of that very block. */
export type FetchBlocks = (first: bigint, last: bigint) => Promise<MinedBlock[]>

export function createBlockFetcher(nodeUrl: string, signal: AbortSignal): FetchBlocks {
  const { rpc } = createNodeClient(nodeUrl)
  const batched = createNodeClient(nodeUrl, { batch: true }).rpc
  let hasBlockReceipts = true

  async function fetchReceipts(number: bigint, transactions: { hash: Hex }[]): Promise<(Receipt | null)[]> {
    if (hasBlockReceipts && transactions.length > 0) {
      try {
        const receipts = await rpc('eth_getBlockReceipts', [toQuantity(number)], v.nullable(v.array(receipt)))
        if (receipts) return receipts
      } catch (error) {
        if (!(error instanceof RpcError)) throw error
        // Another refusal, such as of a large answer, may hold for this block alone.
        if (error.code === -32601 || /method|supported/i.test(error.message)) hasBlockReceipts = false
      }
    }
    const receipts: (Receipt | null)[] = []
    while (receipts.length < transactions.length) {
      const some = transactions.slice(receipts.length, receipts.length + RECEIPTS_AT_ONCE)
      const asked = some.map(({ hash }) => batched('eth_getTransactionReceipt', [hash], v.nullable(receipt)))
      receipts.push(...(await Promise.all(asked)))
    }
    return receipts
  }

  async function fetchBlock(number: bigint): Promise<MinedBlock> {
    const found = await rpc('eth_getBlockByNumber', [toQuantity(number), true], v.nullable(block))
    if (found?.number !== number) throw new Error(`The node does not have block ${number}.`)
    const receipts = new Map((await fetchReceipts(number, found.transactions)).map((r) => [r?.transactionHash, r]))
    const transactions = found.transactions.map((each) => {
      const own = receipts.get(each.hash)
      if (own?.blockHash !== found.hash) throw new Error(`The node does not have the receipts of block ${number}.`)
      const { logs, ...receipt } = own
      return { ...each, receipt, operations: logs.flatMap(operationIn) }
    })
    return { ...found, transactions }
  }

  return async (first, last) => {
    const blocks: MinedBlock[] = []
    const faults: unknown[] = []
    let next = first
    async function work(): Promise<void> {
      while (next <= last && faults.length === 0) {
        signal.throwIfAborted()
        const number = next++
        blocks[Number(number - first)] = await fetchBlock(number)
      }
    }
    await Promise.all(Array.from({ length: CONCURRENCY }, () => work().catch((fault) => faults.push(fault))))
    if (faults.length > 0) throw faults[0]
    return blocks
  }
}

/** Any contract can log the same event, so only an EntryPoint's own counts. */
function operationIn({ address, topics, data }: v.InferOutput<typeof log>): LandedOperation[] {
  const version = topics[0] === operationTopic && (versions.get(address.toLowerCase()) as EntryPointVersion | undefined)
  if (!version) return []
  const event = entryPointContract.decodeEvent('UserOperationEvent', { topics: topics as Hex[], data: data as Hex })
  return event ? [{ ...event, version }] : []
}
