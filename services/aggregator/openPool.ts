// Everything that must outlive the process. Each change is on the disk before it shows here.
import { mkdir, readdir, rm } from 'node:fs/promises'
import { join } from 'node:path'
import * as v from 'valibot'
import type { Address, Hex } from '../../sdk/chain/index.ts'
import { toQuantity } from '../../sdk/chain/index.ts'
import * as wire from '../../sdk/chain/wire.ts'
import { rpcOperation } from '../../sdk/userop/operation.ts'
import { Turns } from '../../sdk/userop/Turns.ts'
import { lockFile } from '../files/lockFile.ts'
import { readVersionedFile, replaceFile } from '../files/versionedFile.ts'

const turns = new Turns()

const VERSION = 1
/** How many operations that have landed or were dropped can still be asked about. */
const historyLength = 4096

const outcome = v.variant('status', [
  v.object({
    status: v.literal('included'),
    transactionHash: wire.hash,
    blockNumber: wire.quantity,
    blockHash: wire.hash,
  }),
  v.object({ status: v.literal('dropped'), reason: v.string() }),
])

const entry = v.object({
  hash: wire.hash,
  entryPoint: v.picklist(['0.7', '0.8']),
  /** With its own proof. */
  operation: rpcOperation,
  acceptedAt: v.number(),
  acceptedAtBlock: wire.quantity,
  /** Missing while it waits. */
  outcome: v.optional(outcome),
  /** Set if it made a bundle revert on the chain. */
  senderBarredUntil: v.optional(v.number()),
})

const attempt = v.object({
  hash: wire.hash,
  nonce: wire.quantity,
  maxFeePerGas: wire.quantity,
  maxPriorityFeePerGas: wire.quantity,
  sentAt: v.number(),
  /** Empty for a registration. */
  operations: v.array(wire.hash),
})

const books = v.object({
  chainId: v.number(),
  key: wire.address,
  /** The key's transactions that may still land, oldest first. Only a reorg leaves some with different nonces. */
  attempts: v.array(attempt),
  /** What bundles have earned beyond their cost, less what registrations have spent, in wei. */
  surplus: wire.quantity,
})

export type Entry = v.InferOutput<typeof entry>
export type Outcome = v.InferOutput<typeof outcome>
export type Attempt = v.InferOutput<typeof attempt>
type Books = v.InferOutput<typeof books>

export interface Pool {
  get(hash: Hex): Entry | undefined
  /** Oldest first. */
  all(): Entry[]
  waiting(): Entry[]
  save(entry: Entry): Promise<void>
  books(): Books
  saveBooks(changes: Partial<Books>): Promise<void>
  /** @throws If the last entry could not be saved, and the disk still refuses. */
  checkWritable(): Promise<void>
  /** Counts the changes to entries. */
  revision(): number
  stop(): Promise<void>
}

/** @throws If the folder is in use, damaged, from a newer release, or of another chain or key. */
export async function openPool(folder: string, chainId: number, key: Address): Promise<Pool> {
  const lock = await lockFile(join(folder, 'lock'), {
    held: (pid) => `Another aggregator (process ${pid}) uses ${folder}; stop it, or give this one another folder.`,
    unwritable: (code) => `${folder} cannot be written to (${code}).`,
  })
  try {
    return { ...(await load(folder, chainId, key)), stop: lock.stop }
  } catch (error) {
    await lock.stop()
    throw error
  }
}

async function load(folder: string, chainId: number, key: Address): Promise<Omit<Pool, 'stop'>> {
  const booksPath = join(folder, 'books.json')
  let current: Books = (await read(booksPath, books)) ?? { chainId, key, attempts: [], surplus: 0n }
  if (current.chainId !== chainId) {
    throw new Error(`${folder} holds operations of chain ${current.chainId}, and the node is on chain ${chainId}.`)
  }
  if (current.attempts.length > 0 && current.key !== key) {
    throw new Error(`A transaction of ${current.key} is under way; run with that key until it has landed.`)
  }

  const entriesFolder = join(folder, 'operations')
  const pathOf = (hash: string): string => join(entriesFolder, `${hash}.json`)
  await mkdir(entriesFolder, { recursive: true })
  const found: Entry[] = []
  for (const name of await readdir(entriesFolder)) {
    const saved = /^0x[0-9a-f]{64}\.json$/.test(name) && (await read(join(entriesFolder, name), entry))
    if (saved) found.push(saved)
  }
  const entries = new Map(found.sort((a, b) => a.acceptedAt - b.acceptedAt).map((saved) => [saved.hash, saved]))
  if (current.key !== key) current = { ...current, key, surplus: 0n }
  await write(booksPath, current)
  let revision = 0
  let isUnwritable = false

  async function forgetOldest(): Promise<void> {
    const finished = [...entries.values()].filter((saved) => saved.outcome)
    for (const { hash } of finished.slice(0, -historyLength)) {
      await rm(pathOf(hash), { force: true })
      entries.delete(hash)
    }
  }

  return {
    get: (hash) => entries.get(hash),
    all: () => [...entries.values()],
    waiting: () => [...entries.values()].filter((saved) => !saved.outcome),
    save: (changed) =>
      turns.run(entriesFolder, 1, async () => {
        await write(pathOf(changed.hash), changed).catch((error) => {
          isUnwritable = true
          throw error
        })
        // One that is sent again after it was dropped goes to the back.
        if (entries.get(changed.hash)?.acceptedAt !== changed.acceptedAt) entries.delete(changed.hash)
        entries.set(changed.hash, changed)
        revision++
        if (changed.outcome) await forgetOldest()
      }),
    books: () => current,
    async saveBooks(changes) {
      const changed = { ...current, ...changes }
      await write(booksPath, changed)
      current = changed
    },
    async checkWritable() {
      if (!isUnwritable) return
      await write(pathOf('probe'), {})
      await rm(pathOf('probe'))
      isUnwritable = false
    },
    revision: () => revision,
  }
}

function read<Schema extends v.GenericSchema>(
  path: string,
  schema: Schema,
): Promise<v.InferOutput<Schema> | undefined> {
  return readVersionedFile(path, {
    version: VERSION,
    parse: (record) => v.parse(schema, record),
    advice: { newer: 'upgrade to run it', damaged: 'restore it, or move it away to go on without it' },
  })
}

async function write(path: string, record: object): Promise<void> {
  const text = JSON.stringify({ version: VERSION, ...record }, (_, value) =>
    typeof value === 'bigint' ? toQuantity(value) : value,
  )
  await replaceFile(path, text).catch((cause: NodeJS.ErrnoException) => {
    throw new Error(`${path} cannot be written (${cause.code}).`, { cause })
  })
}
