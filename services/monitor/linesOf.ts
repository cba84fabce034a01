// Amounts and gas are floats: an operation can claim more gas than an integer field holds.
import { zeroAddress } from '../../sdk/chain/index.ts'
import type { MinedBlock, MinedTransaction } from './fetchBlocks.ts'
import { type Fields, toLine } from './influx/lineProtocol.ts'
import { type Place, SLOT } from './place.ts'

export const measurements = ['block', 'transaction', 'user_operation'] as const

type Setting = { chainId: bigint; place: Place; parent?: Place }

/** A block's points in line protocol: its transactions', its operations' and its own. */
export function linesOf(block: MinedBlock, { chainId, place, parent }: Setting): string[] {
  const { number, transactions } = block
  const lines: string[] = []
  function add(measurement: (typeof measurements)[number], index: number, fields: Fields, tags?: object): void {
    if (index >= SLOT) throw new Error(`Block ${number} has more than ${SLOT} transactions or operations.`)
    const time = place.time + BigInt(index)
    lines.push(toLine({ measurement, tags: { chain_id: `${chainId}`, ...tags }, fields, time }))
  }

  let [operationCount, cost] = [0, 0n]
  for (const [index, transaction] of transactions.entries()) {
    cost += transaction.receipt.gasUsed * priceOf(transaction)
    add('transaction', index, { block_number: number, index: BigInt(index), ...fieldsOf(transaction) })
    for (const operation of transaction.operations) {
      const fields = {
        block_number: number,
        hash: operation.userOpHash,
        transaction_hash: transaction.hash,
        sender: operation.sender.toLowerCase(),
        paymaster: operation.paymaster === zeroAddress ? undefined : operation.paymaster.toLowerCase(),
        success: operation.success,
        gas_used: Number(operation.actualGasUsed),
        gas_cost_total_eth: inEth(operation.actualGasCost),
      }
      add('user_operation', operationCount++, fields, { entry_point: operation.version })
    }
  }
  add('block', 0, {
    number,
    hash: block.hash,
    // Some genesis blocks are dated 1970.
    since_previous_block_seconds: parent?.timestamp ? Number(block.timestamp - parent.timestamp) : undefined,
    transaction_count: BigInt(transactions.length),
    user_operation_count: BigInt(operationCount),
    gas_used: Number(block.gasUsed),
    gas_limit: Number(block.gasLimit),
    base_fee_nanoeth: inNanoeth(block.baseFeePerGas),
    gas_cost_total_eth: inEth(cost),
  })
  return lines
}

function fieldsOf(transaction: MinedTransaction): Fields {
  const { hash, from, to, value, gas, receipt } = transaction
  const { status, gasUsed, blobGasUsed, blobGasPrice, l1Fee } = receipt
  return {
    hash,
    from,
    to,
    success: typeof status === 'bigint' ? status === 1n : undefined,
    value_eth: inEth(value),
    gas_limit: scaled(gas, 1),
    gas_used: Number(gasUsed),
    gas_price_nanoeth: inNanoeth(priceOf(transaction)),
    gas_cost_total_eth: inEth(gasUsed * priceOf(transaction)),
    blob_fee_eth: blobGasUsed && blobGasPrice ? inEth(blobGasUsed * blobGasPrice) : undefined,
    l1_fee_eth: inEth(l1Fee),
  }
}

function priceOf({ receipt, gasPrice }: MinedTransaction): bigint {
  return receipt.effectiveGasPrice ?? gasPrice ?? 0n
}

type Amount = bigint | null | undefined

const inEth = (wei: Amount): number | undefined => scaled(wei, 1e18)
const inNanoeth = (wei: Amount): number | undefined => scaled(wei, 1e9)

function scaled(amount: Amount, unit: number): number | undefined {
  return typeof amount === 'bigint' ? Number(amount) / unit : undefined
}
