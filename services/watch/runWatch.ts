import { type Address, createNodeClient, type NodeClient } from '../../sdk/chain/index.ts'
import { type BlockReader, followBlocks } from '../follow/followBlocks.ts'
import { keepTrying, type Patience, pause } from '../follow/keepTrying.ts'
import { inspectAccount } from './inspectAccount.ts'
import { marksOf } from './Journal.ts'
import { postMessage, type Webhook } from './postMessage.ts'
import { type Reading, readAdvance } from './readAdvance.ts'
import { emptyState, type Message, openStateFile, type StateFile, type WatchState } from './state.ts'

export type WatchOptions = Patience & {
  nodeUrl: string
  addresses: Address[]
  webhook: Webhook
  statePath: string
  /** From now on nothing is missed, even after a crash. */
  onReady(start: { chainId: number; undeployed: Address[] }): void
  onDelivered(message: Message): void
}

type Survey = { chainId: number; undeployed: Address[]; foreign: Address[] }

const MAX_BLOCKS = 50_000n

/**
 * Watches until aborted.
 * @throws At the start only, if the state file, the node or an address is the wrong one.
 */
export async function runWatch(options: WatchOptions): Promise<void> {
  const { addresses, statePath, warn } = options
  const node = createNodeClient(options.nodeUrl)
  const file = await openStateFile(statePath)
  try {
    const { saved } = file
    // At the first start a silent node is likely a wrong URL. Later it is likely slower to boot than we are.
    const survey = saved
      ? await keepTrying(() => surveyNode(node, addresses), { ...options, recovered: 'The node answers.' })
      : await surveyNode(node, addresses)
    if (!survey) return
    const { chainId, foreign } = survey
    if (saved && saved.chainId !== chainId) {
      const mismatch = `The node is on chain ${chainId}, but ${statePath} is for chain ${saved.chainId}`
      throw new Error(`${mismatch}; pass another --node-url or --state.`)
    }
    if (foreign[0]) throw new Error(`The contract at ${foreign[0]} on chain ${chainId} is not a Sparekey account.`)

    const state = saved ?? emptyState(chainId)
    const accounts = state.accounts.filter(({ address }) => {
      if (!addresses.includes(address)) warn(`${address} is no longer watched.`)
      return addresses.includes(address)
    })
    await watch({ ...state, accounts }, { node, file, onCaughtUp: () => options.onReady(survey) }, options)
  } finally {
    await file.stop()
  }
}

async function surveyNode(node: NodeClient, addresses: Address[]): Promise<Survey> {
  const survey: Survey = { chainId: Number(await node.chainId()), undeployed: [], foreign: [] }
  for (const address of addresses) {
    if ((await node.getCode(address)) === '0x') survey.undeployed.push(address)
    else if (!(await inspectAccount(node, address)).isAccount) survey.foreign.push(address)
  }
  return survey
}

/** Reading and delivering run side by side, so that neither's outage stops the other. */
async function watch(
  initial: WatchState,
  { node, file, onCaughtUp }: { node: NodeClient; file: StateFile; onCaughtUp(): void },
  options: WatchOptions,
): Promise<void> {
  const { addresses, webhook, signal } = options
  let state = initial
  let saving = file.write(state)
  await saving
  /** One at a time, and on disk before in memory: what was sent but not saved could never be retracted. */
  function update(change: () => Partial<WatchState>): Promise<void> {
    const save = async (): Promise<void> => {
      const next = { ...state, ...change() }
      await file.write(next)
      state = next
    }
    saving = saving.then(save, save)
    return saving
  }

  let ready = false
  const reader: BlockReader<Reading> = {
    trail: () => [...state.trail, ...state.accounts.flatMap(marksOf)],
    read: (advance) => readAdvance(advance, state, { node, addresses, signal }),
    async commit({ accounts, messages }, { trail, caughtUp }) {
      await update(() => ({ trail, accounts, outbox: [...state.outbox, ...messages] }))
      if (caughtUp && !ready) onCaughtUp()
      ready ||= caughtUp
    },
  }

  async function deliver(message: Message): Promise<void> {
    await postMessage(webhook, message)
    await update(() => ({ outbox: state.outbox.slice(1) }))
    options.onDelivered(message)
  }

  async function emptyOutbox(): Promise<void> {
    while (!signal.aborted) {
      const [message] = state.outbox
      if (message) await keepTrying(() => deliver(message), { ...options, recovered: 'Delivering again.' })
      else await pause(Math.min(options.intervalMs, 250), signal)
    }
  }

  const following = { ...options, node, chainId: BigInt(state.chainId), maxBlocks: MAX_BLOCKS }
  await Promise.all([followBlocks(reader, following), emptyOutbox()])
}
