import * as v from 'valibot'
import * as wire from '../../sdk/chain/wire.ts'
import type { Mark } from '../follow/trail.ts'
import type { Influx } from './influx/Influx.ts'
import { toLine } from './influx/lineProtocol.ts'
import type { Place } from './place.ts'

/** Every block from `first` to the newest of `trail` is written. What is dated later may be half written, or undone. */
export type Cursor = {
  first: bigint
  /** The newest first, down to the parent of `first`. If it is empty, nothing that was written counts. */
  trail: Place[]
  /** A block from before the monitor's start, to know the chain by. */
  anchor?: Mark
}

const VERSION = 1
const measurement = 'sparekey_monitor'
/** One point, always overwritten. Its date keeps it from every retention policy. */
const TIME = BigInt(Date.UTC(2200, 0)) * 1_000_000n

const whole = v.pipe(v.string(), v.digits(), v.toBigint())
const versioned = v.pipe(v.string(), v.parseJson(), v.looseObject({ version: v.number() }))
const schema = v.object({
  version: v.literal(VERSION),
  first: whole,
  trail: v.array(v.object({ number: whole, hash: wire.hash, timestamp: whole, time: whole })),
  anchor: v.optional(v.object({ number: whole, hash: wire.hash })),
})

/** @throws If the cursor is damaged or from a newer release. */
export async function loadCursor(influx: Influx, chainId: bigint): Promise<Cursor | undefined> {
  const text = await influx.readText({ measurement, chainId }, 'cursor', TIME)
  if (text === undefined) return undefined
  const subject = `The progress of chain ${chainId} in ${influx.name}`
  const record = v.safeParse(versioned, text)
  if (record.success && record.output.version > VERSION) {
    throw new Error(`${subject} was saved by a newer Sparekey; upgrade this one.`)
  }
  const { success, output } = v.safeParse(schema, record.output)
  if (!success) throw new Error(`${subject} is damaged; delete its point in "${measurement}", and pass --from-block.`)
  return { first: output.first, trail: output.trail, anchor: output.anchor }
}

export function saveCursor(influx: Influx, chainId: bigint, cursor: Cursor): Promise<void> {
  const text = JSON.stringify({ version: VERSION, ...cursor }, (_, each) =>
    typeof each === 'bigint' ? `${each}` : each,
  )
  return influx.write(toLine({ measurement, tags: { chain_id: `${chainId}` }, fields: { cursor: text }, time: TIME }))
}
