// Turns logs into rows. Any contract can log anything, so only the EntryPoint's events and a transaction's own
// recipient say that the account acted.
import * as v from 'valibot'
import { accountContract } from '../../account/index.ts'
import { movementsIn } from '../../assets/index.ts'
import { type Address, type Hex, type Log, type NodeClient, parseAddress, zeroAddress } from '../../chain/index.ts'
import * as wire from '../../chain/wire.ts'
import { entryPointContract } from '../../userop/entryPoint.ts'
import { receiptIn } from '../../userop/inclusion.ts'
import { entryPointVersion } from '../../userop/index.ts'
import { grantIn, unloggedGrants } from '../allowances/grants.ts'
import { tokenFeeIn } from '../paying/feeLogs.ts'
import { bundledCall, type Transaction } from './bundledCall.ts'
import {
  type AccountChange,
  accountEvents,
  type Grant,
  type PastOperation,
  positionOf,
  type Row,
  type Transfer,
} from './format.ts'
import { readHeader } from './readHeader.ts'

export interface Findings {
  /** Newest first. */
  rows: Row[]
  grants: Grant[]
}

/** The logs that make one row. */
interface Group extends Pick<Row, 'operation' | 'callData'> {
  logs: Log[]
}

const maxTransfers = 256
/** Enough for any reason that is shown. */
const maxRevertLength = 2 + 2 * 1024
/** A node that lacks a transaction this recent is behind, and has not pruned it. */
const recentBlocks = 256n
const transaction = v.nullable(v.object({ to: v.nullish(wire.address), input: wire.hex }))
const eventsByTopic = new Map(accountEvents.map((name) => [accountContract.eventTopic(name), name]))

/** @param logs All that concern the account in some blocks, newest first. */
export async function readRows(
  node: NodeClient,
  account: Address,
  logs: Log[],
  latest: bigint,
  listed: ReadonlySet<Address>,
): Promise<Findings> {
  const byTransaction = new Map<Hex, Log[]>()
  for (const log of logs.toReversed()) {
    const earlier = byTransaction.get(log.transactionHash)
    if (earlier) earlier.push(log)
    else byTransaction.set(log.transactionHash, [log])
  }
  const numbers = [...new Set(logs.map(({ blockNumber }) => blockNumber))]
  const [headers, groups] = await Promise.all([
    Promise.all(numbers.map((number) => readHeader(node, number))),
    Promise.all([...byTransaction.values()].map((own) => groupsOf(node, account, own, latest))),
  ])

  const findings: Findings = { rows: [], grants: [] }
  for (const { logs: members, ...act } of groups.flat()) {
    const last = members.at(-1)
    if (!last) continue
    const header = headers.find((block) => block?.hash === last.blockHash)
    if (!header) throw new Error('The chain changed while it was being read. The wallet will try again.')
    const own = act.operation !== undefined || act.callData !== undefined
    const logged = members.flatMap((log) => grantIn(account, log, own) ?? [])
    findings.grants.push(...logged, ...(act.callData ? unloggedGrants(account, act.callData, logged) : []))
    const transfers = members.flatMap((log) => transfersIn(account, log))
    const changes = members.flatMap((log) => changeIn(account, log) ?? [])
    if (!own && transfers.length + changes.length === 0) continue
    findings.rows.push({
      position: positionOf(last.blockNumber, last.logIndex),
      time: Number(header.timestamp),
      transactionHash: last.transactionHash,
      ...act,
      transfers: weightiest(transfers, account, listed),
      omitted: Math.max(0, transfers.length - maxTransfers),
      changes,
    })
  }
  findings.rows.sort((a, b) => Number(b.position - a.position))
  return findings
}

/** As many as a row keeps, in their order. Logs cost little, and a flood of them must not push a theft out. */
function weightiest(transfers: Transfer[], account: Address, listed: ReadonlySet<Address>): Transfer[] {
  const weigh = ({ asset, from, amount }: Transfer): number =>
    amount === 0n || (asset && !listed.has(asset)) ? 0 : from === account ? 2 : 1
  const kept = new Set(transfers.toSorted((a, b) => weigh(b) - weigh(a)).slice(0, maxTransfers))
  return transfers.filter((transfer) => kept.has(transfer))
}

/** Splits one transaction's logs among the account's operations in it, and the rest. */
async function groupsOf(node: NodeClient, account: Address, logs: Log[], latest: bigint): Promise<Group[]> {
  const { transactionHash, blockNumber } = logs[0] as Log
  const outcomes = logs.flatMap((log) => {
    const version = entryPointVersion(log.address)
    const event = version && entryPointContract.decodeEvent('UserOperationEvent', log)
    return version && event?.sender === account ? [{ log, version, event }] : []
  })
  const mayBeOwn = (log: Log): boolean =>
    Boolean(changeIn(account, log) ?? grantIn(account, log, false)) ||
    transfersIn(account, log).some(({ from, amount }) => from === account && amount > 0n)
  if (outcomes.length === 0 && !logs.some(mayBeOwn)) return [{ logs }]

  const [sent, receipt] = await Promise.all([
    node.rpc('eth_getTransactionByHash', [transactionHash], transaction) as Promise<Transaction | null>,
    outcomes.length > 0 ? node.getTransactionReceipt(transactionHash) : undefined,
  ])
  if ((!sent || receipt === null) && latest - blockNumber < recentBlocks) {
    throw new Error('The node does not have one of its latest transactions yet. The wallet will try again.')
  }

  const feeLogs = new Set<bigint>()
  const operations = await Promise.all(
    outcomes.map(async ({ log, version, event }): Promise<Group> => {
      const { userOpHash: hash, nonce, success, actualGasCost: fee, paymaster } = event
      const inclusion = receipt && receiptIn(receipt.logs, version, hash)
      const operation: PastOperation = { hash, success, fee }
      if (paymaster !== zeroAddress) operation.paymaster = paymaster
      if (inclusion?.revertData) operation.revertData = inclusion.revertData.slice(0, maxRevertLength) as Hex
      const tokenFee = inclusion && operation.paymaster && tokenFeeIn(receipt.logs, inclusion, { account, paymaster })
      if (tokenFee) {
        operation.tokenFee = { token: tokenFee.token, amount: tokenFee.amount }
        for (const { logIndex } of tokenFee.logs) feeLogs.add(logIndex)
      }
      const during = new Set(inclusion?.logs.map(({ logIndex }) => logIndex))
      return {
        operation,
        callData: sent ? await bundledCall(node, sent, { version, sender: account, nonce, hash }) : undefined,
        logs: [...logs.filter(({ logIndex }) => during.has(logIndex) && !feeLogs.has(logIndex)), log],
      }
    }),
  )
  const taken = new Set(operations.flatMap((group) => group.logs))
  const isDirect = sent?.to === account && sent.input !== '0x'
  const rest = logs.filter((log) => !taken.has(log) && !feeLogs.has(log.logIndex))
  return [...operations, { logs: rest, ...(isDirect && { callData: sent.input }) }]
}

function transfersIn(account: Address, log: Log): Transfer[] {
  if (log.address !== account) {
    return movementsIn(log)
      .filter(({ from, to }) => from === account || to === account)
      .map(({ address, from, to, amount, id }) => ({ asset: address, from, to, amount, id }))
  }
  // The proxy's log has the sender where an event has its signature's hash, which never begins with twelve zeros.
  const [sender, amount] = log.topics
  if (!sender || !amount || BigInt(sender) >> 160n > 0n) return []
  return [{ from: addressIn(sender), to: account, amount: BigInt(amount) }]
}

function changeIn(account: Address, { address, topics }: Log): AccountChange | undefined {
  const event = address === account && eventsByTopic.get(topics[0] as Hex)
  return event ? { event, subject: addressIn(topics.at(-1) as Hex) } : undefined
}

function addressIn(topic: Hex): Address {
  return parseAddress(`0x${topic.slice(-40)}`)
}
