import * as v from 'valibot'
import { accountContract } from '../../account/index.ts'
import { type Address, type Hex, isSameAddress, toQuantity } from '../../chain/index.ts'
import * as wire from '../../chain/wire.ts'
import { errorCodes, ProviderError } from '../../protocol/index.ts'
import { receiptIn } from '../../userop/inclusion.ts'
import type { Context } from '../context.ts'
import { callsOf } from '../operations/effects.ts'
import { askedCallData } from '../operations/entries.ts'
import { withoutFeeLogs } from '../paying/feeLogs.ts'
import { type ActivityEntry, hasRun, type Outcome } from '../storage/activity.ts'

type Json = Record<string, unknown>

/** An operation's receipt in the shape of a transaction's. */
export interface OwnReceipt extends Json {
  transactionHash: Hex
  contractAddress: Address | null
  logs: Json[]
}

const bundleReceipt = v.nullable(v.looseObject({ blockHash: wire.hash, logs: v.array(v.looseObject({})) }))

/**
 * How an operation stands on the chain at this moment. If it has run, also its bundle's receipt with all that
 * concerns the bundler or other operations replaced: the sender, the status, the gas and the logs.
 */
export async function readOwnReceipt(
  { networks, outbox }: Context,
  entryId: string,
): Promise<{ outcome: Outcome; receipt?: OwnReceipt }> {
  const entry = outbox.get(entryId)
  const { outcome, account, chainId, version } = entry
  if (!hasRun(outcome)) return { outcome }

  const node = networks.nodeForSites(chainId)
  const bundle = await node.rpc('eth_getTransactionReceipt', [outcome.transactionHash], bundleReceipt)
  if (bundle?.blockHash !== outcome.blockHash) {
    const { outcome: now } = await outbox.check(entryId)
    // A node may be slow to index a receipt, or have pruned it.
    return { outcome: now }
  }

  const logs = v.parse(v.array(wire.log), bundle.logs)
  const own = receiptIn(logs, version, outcome.hash)
  if (!own) throw new ProviderError(errorCodes.internal, "The node's receipt does not hold the operation.")
  const [created] = own.logs.flatMap((log) => {
    return (isSameAddress(log.address, account) && accountContract.decodeEvent('ContractCreated', log)?.created) || []
  })
  const { operation, paying } = entry.attempts.find(({ hash }) => hash === outcome.hash) ?? {}
  const paymaster = operation?.paymaster
  const ownLogs = paymaster ? withoutFeeLogs(own.logs, { account, paymaster }, paying?.most?.token) : own.logs
  const receipt: OwnReceipt = {
    ...bundle,
    transactionHash: outcome.transactionHash,
    from: account.toLowerCase(),
    to: transactionOf(entry).to,
    contractAddress: created ?? null,
    status: own.success ? '0x1' : '0x0',
    gasUsed: toQuantity(own.actualGasUsed),
    effectiveGasPrice: toQuantity(own.actualGasCost / own.actualGasUsed),
    logs: bundle.logs.filter((_, index) => ownLogs.includes(logs[index] as wire.Log)),
  }
  return { outcome, receipt }
}

/** The fields of the transaction that the dapp asked for. A batch is shown as the account's call to itself. */
export function transactionOf({ account, attempts }: ActivityEntry): { to: string | null; value: Hex; input: Hex } {
  const callData = askedCallData(attempts[0])
  const [call, second] = callsOf(account, callData)
  const { to, value, data } = call && !second ? call : { to: account, value: 0n, data: callData }
  const creation = isSameAddress(to, account) && accountContract.decodeCall('createContract', data)
  return creation
    ? { to: null, value: toQuantity(creation[0]), input: creation[1] }
    : { to: to.toLowerCase(), value: toQuantity(value), input: data }
}
