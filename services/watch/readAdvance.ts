import { findLogs } from '../../sdk/chain/findLogs.ts'
import type { Address, Block, NodeClient } from '../../sdk/chain/index.ts'
import type { Advance } from '../follow/nextAdvance.ts'
import { type Mark, markOf } from '../follow/trail.ts'
import { changeTopics } from './changes.ts'
import { inspectAccount } from './inspectAccount.ts'
import { Journal, retract } from './Journal.ts'
import type { Message, WatchedAccount, WatchState } from './state.ts'

export type Reading = { accounts: WatchedAccount[]; messages: Message[] }

/** A new account's last blocks are noted without a message, so that what a reorg puts there is seen to be new. */
const HISTORY_BLOCKS = 128n
/** Read again each round: behind a load balancer, a node that lags gives no logs for blocks that it lacks. */
const OVERLAP_BLOCKS = 32n

/** What an advance means for the accounts at `addresses`, and what to tell the webhook of it. */
export async function readAdvance(
  { fromBlock, tip, reorg, caughtUp }: Advance,
  state: WatchState,
  { node, addresses, signal }: { node: NodeClient; addresses: readonly Address[]; signal: AbortSignal },
): Promise<Reading> {
  const markAt = async (number: bigint): Promise<Mark> => markOf(await node.getBlock(number > 0n ? number : 0n))
  const known = state.accounts.map((account) => new Journal(account, state.chainId))
  const messages: (Message | undefined)[] = []

  if (reorg) {
    messages.push(...retract(known.flatMap((journal) => journal.undoFrom(fromBlock))))
    const fork = await markAt(fromBlock - 1n)
    for (const { account } of known) if (account.since.number >= fork.number) account.since = fork
  }

  // A node keeps the state of its latest blocks only, so accounts are taken on and looked at there.
  const added: Journal[] = []
  let start = fromBlock > OVERLAP_BLOCKS ? fromBlock - OVERLAP_BLOCKS : 0n
  const strangers = addresses.filter((address) => !known.some(({ account }) => account.address === address))
  if (caughtUp && strangers.length > 0) {
    const since = await markAt(tip.number - HISTORY_BLOCKS)
    for (const address of strangers)
      added.push(new Journal({ address, since, checked: false, entries: [] }, state.chainId))
    if (since.number < start) start = since.number
  }
  const journals = new Map([...known, ...added].map((journal) => [journal.account.address, journal]))
  const inspections = []
  for (const [address, journal] of caughtUp ? journals : []) {
    if (!journal.account.checked) inspections.push({ journal, ...(await inspectAccount(node, address, tip.number)) })
  }

  const filter = { address: [...journals.keys()], topics: [changeTopics], fromBlock: start, toBlock: tip.number }
  let block: Block = tip
  // An empty list of addresses would match every contract.
  for await (const { logs } of journals.size > 0 ? findLogs(node, filter, { signal }) : []) {
    for (const log of logs) {
      const journal = journals.get(log.address)
      if (!journal?.isNew(log)) continue
      if (block.number !== log.blockNumber) block = await node.getBlock(log.blockNumber)
      if (block.hash !== log.blockHash) throw new Error('The node gave a log from a block that is not on its chain.')
      messages.push(journal.addLog(log, block, added.includes(journal) ? 'history' : 'told'))
    }
  }

  for (const { journal, recovery } of inspections) messages.push(journal.checkRunning(recovery))
  return {
    accounts: [...journals.values()].map(({ account }) => account),
    messages: messages.filter((message) => message !== undefined),
  }
}
