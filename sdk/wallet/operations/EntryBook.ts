import { computed, type ReadonlySignal, signal } from '@preact/signals-core'
import type { ActivityEntry } from '../storage/activity.ts'
import type { StoredRecord } from '../storage/record.ts'

/** The stored entries, with the changes that storage had no room for: those who wait must still learn the outcome. */
export class EntryBook {
  readonly #record: StoredRecord<ActivityEntry[]>
  readonly #unsaved = signal<readonly ActivityEntry[]>([])

  readonly entries: ReadonlySignal<ActivityEntry[]> = computed(() =>
    withUnsaved(this.#record.current.value, this.#unsaved.value),
  )

  constructor(record: StoredRecord<ActivityEntry[]>) {
    this.#record = record
  }

  find(id: string): ActivityEntry | undefined {
    return this.entries.value.find((entry) => entry.id === id)
  }

  /** @throws If it could not be stored. */
  async update(change: (entries: ActivityEntry[]) => ActivityEntry[]): Promise<void> {
    const unsaved = this.#unsaved.value
    await this.#record.update((entries) => change(withUnsaved(entries, unsaved)))
    if (unsaved.length > 0) this.#unsaved.value = this.#unsaved.value.filter((entry) => !unsaved.includes(entry))
  }

  /** Never rejects: what cannot be stored is kept in memory, and goes with the next update. */
  async change(id: string, change: (entry: ActivityEntry) => ActivityEntry): Promise<void> {
    try {
      await this.update((entries) => entries.map((entry) => (entry.id === id ? change(entry) : entry)))
    } catch {
      const entry = this.find(id)
      this.keepUnsaved(entry && change(entry))
    }
  }

  keepUnsaved(entry: ActivityEntry | undefined): void {
    if (entry) this.#unsaved.value = [entry, ...this.#unsaved.value.filter(({ id }) => id !== entry.id)]
  }
}

function withUnsaved(stored: readonly ActivityEntry[], unsaved: readonly ActivityEntry[]): ActivityEntry[] {
  const added = unsaved.filter(({ id }) => !stored.some((entry) => entry.id === id))
  return [...added, ...stored.map((entry) => unsaved.find(({ id }) => id === entry.id) ?? entry)]
}
