import { realpath } from 'node:fs/promises'
import * as v from 'valibot'
import * as wire from '../../sdk/chain/wire.ts'
import { type Lock, lockFile } from '../files/lockFile.ts'
import { readVersionedFile, replaceFile } from '../files/versionedFile.ts'

const VERSION = 1

const mark = v.object({ number: wire.quantity, hash: wire.hash })

/** A webhook's body. It is kept whole, so that a repeat says the same. */
const message = v.looseObject({ id: v.string(), type: v.string(), text: v.string() })
export type Message = v.InferOutput<typeof message>

const entry = v.object({
  /** The same whenever this event is found in this block. */
  key: v.string(),
  block: mark,
  /** -1 for a recovery that was found in the account's state and not in a log. */
  logIndex: v.number(),
  /** `history` is from before the account was watched, and was not sent. */
  status: v.picklist(['history', 'told', 'retracted']),
  /** The recovery that this event began, or null if it ended one. */
  recovery: v.optional(v.nullable(v.object({ starter: wire.address, newOwner: wire.address, readyAt: v.number() }))),
  message,
})
export type Entry = v.InferOutput<typeof entry>

const account = v.object({
  address: wire.address,
  /** Every event after this block is in `entries`. */
  since: mark,
  /** Whether the account's state was looked at for a running recovery, since the last reorg. */
  checked: v.boolean(),
  /** In the chain's order. */
  entries: v.array(entry),
})
export type WatchedAccount = v.InferOutput<typeof account>

const state = v.object({
  version: v.literal(VERSION),
  chainId: v.number(),
  trail: v.array(mark),
  accounts: v.array(account),
  /** What the webhook has not yet accepted, the oldest first. */
  outbox: v.array(message),
})
export type WatchState = v.InferOutput<typeof state>

export function emptyState(chainId: number): WatchState {
  return { version: VERSION, chainId, trail: [], accounts: [], outbox: [] }
}

export type StateFile = Lock & { saved: WatchState | undefined; write(state: WatchState): Promise<void> }

/** @throws If another watcher has the file, or it is damaged or from a newer release. */
export async function openStateFile(name: string): Promise<StateFile> {
  // A link to the file must meet the same lock, and must not be replaced by a save.
  const path = await realpath(name).catch(() => name)
  const lock = await lockFile(`${path}.lock`, {
    held: (pid) => `Another watcher (process ${pid}) uses ${path}; stop it or pass another --state.`,
    unwritable: (code) => `The folder of ${path} cannot be written (${code}); pass another --state.`,
  })
  try {
    const saved = await readVersionedFile(path, {
      version: VERSION,
      parse: (record) => v.parse(state, record),
      advice: { newer: 'upgrade, or pass another --state', damaged: 'restore it, or move it away to start afresh' },
    })
    return { ...lock, saved, write: (next) => write(path, next) }
  } catch (error) {
    await lock.stop()
    throw error
  }
}

async function write(path: string, next: WatchState): Promise<void> {
  const text = JSON.stringify(next, (_, value) => (typeof value === 'bigint' ? Number(value) : value))
  await replaceFile(path, text).catch((cause: NodeJS.ErrnoException) => {
    throw new Error(`${path} cannot be written (${cause.code}).`, { cause })
  })
}
