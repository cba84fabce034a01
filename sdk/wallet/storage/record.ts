import { type ReadonlySignal, signal } from '@preact/signals-core'
import * as v from 'valibot'
import { describeIssue } from '../../chain/wire.ts'
import { erasedTopic, restoredTopic, type Store } from './store.ts'

export interface RecordFormat<T> {
  name: string
  /** Stored beside the data, and raised with every change of `schema` after a release. */
  version: number
  schema: v.GenericSchema<unknown, T>
  /** What a missing record reads as. */
  initial: T
}

export interface StoredRecord<T> {
  current: ReadonlySignal<T>
  /** `change` gets what is stored at that moment, so that two tabs never undo each other. */
  update(change: (stored: T) => T): Promise<void>
  /** Brings `current` up to date, without waiting for another tab's word. */
  reload(): Promise<void>
}

/** @throws If the record is damaged or from a newer release. It is then never written to. */
export async function openRecord<T>(store: Store, format: RecordFormat<T>): Promise<StoredRecord<T>> {
  const read = async (): Promise<T> => parseRecord(format, await store.get(format.name))
  const current = signal<T>(await read())
  async function reload(): Promise<void> {
    current.value = await read()
  }
  store.subscribe((topic) => {
    // Without waiting for a read, so that no screen sees the accounts outlive their vault.
    if (topic === erasedTopic) current.value = format.initial
  })
  // A record that has turned unreadable keeps its last value here, and reports itself on the next write.
  store.subscribe((name) => [format.name, erasedTopic, restoredTopic].includes(name) && reload().catch(() => {}))

  return {
    current,
    reload,
    async update(change) {
      await store.update(format.name, (stored) => {
        const record = { version: format.version, data: change(parseRecord(format, stored)) }
        // Never write what could not be read back.
        parseRecord(format, record)
        return record
      })
      await reload()
    },
  }
}

/** For what can be found out again. If the record is damaged or from a newer release, memory stands in for it. */
export function openCache<T>(store: Store, format: RecordFormat<T>): Promise<StoredRecord<T>> {
  return openRecord(store, format).catch(() => {
    const current = signal(format.initial)
    return {
      current,
      async reload() {},
      async update(change) {
        current.value = change(current.peek())
      },
    }
  })
}

export function isNewer(version: number, stored: unknown): boolean {
  return v.is(v.object({ version: v.pipe(v.number(), v.gtValue(version)) }), stored)
}

export function refuseNewer(name: string, version: number, stored: unknown): void {
  if (isNewer(version, stored)) {
    throw new Error(`The stored ${name} is from a newer Sparekey. Update Sparekey to open it; nothing was changed.`)
  }
}

/** @throws If `stored` is damaged or from a newer release. */
export function parseRecord<T>({ name, version, schema, initial }: RecordFormat<T>, stored: unknown): T {
  if (stored === undefined) return initial
  refuseNewer(name, version, stored)
  const parsed = v.safeParse(v.object({ version: v.literal(version), data: schema }), stored)
  if (parsed.success) return parsed.output.data
  throw new Error(`The stored ${name} is damaged: ${describeIssue(parsed.issues, 'it')}. Nothing was changed.`)
}
