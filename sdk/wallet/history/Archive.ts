import * as v from 'valibot'
import type { Address } from '../../chain/index.ts'
import { isNewer, refuseNewer } from '../storage/record.ts'
import type { Store } from '../storage/store.ts'
import { type Digest, digestSchema, type Ledger, ledgerSchema, pageSchema, type Row } from './format.ts'

const version = 1
const pageSize = 100
const emptyDigest = (): Digest => ({ payees: [], grants: [] })

/** Another tab wrote first. Read the ledger again. */
export class OvertakenError extends Error {
  override readonly name = 'OvertakenError'
}

export interface Amendment {
  /** The new rows of the positions from `from` up to, but without, `to`. */
  rows: Row[]
  from: bigint
  to: bigint
  digest?: Digest
}

/** One account's rows on one network, in pages, so that no read or write grows with their number. */
export class Archive {
  readonly #store: Store
  readonly #prefix: string

  constructor(store: Store, account: Address, chainId: number) {
    this.#store = store
    this.#prefix = `history/${chainId}/${account}/`
  }

  async ledger(): Promise<Ledger> {
    return (await this.#read('ledger', ledgerSchema)) ?? { revision: 0, edition: 0, pages: [], spans: [], marks: [] }
  }

  async digest(): Promise<Digest> {
    return (await this.#read('digest', digestSchema)) ?? emptyDigest()
  }

  /** For those who only add it to what they know. A newer release's counts as a past that was not scanned yet. */
  async digestIfReadable(): Promise<Digest> {
    const stored = await this.#store.get(`${this.#prefix}digest`)
    return isNewer(version, stored) ? emptyDigest() : this.digest()
  }

  /** @throws {OvertakenError} If the page has been replaced since `ledger` was read. */
  async page(ledger: Ledger, id: string): Promise<Row[]> {
    const rows = await this.#read(id, pageSchema)
    if (rows) return rows
    if ((await this.ledger()).revision === ledger.revision) await this.#store.removeAll(this.#prefix)
    throw new OvertakenError('The stored activity changed while it was being read.')
  }

  /**
   * Stores `ledger`, with the amendment, in one transaction.
   * @throws {OvertakenError} Unless the stored one still has its revision.
   */
  async save(ledger: Ledger, amendment?: Amendment): Promise<Ledger> {
    const revision = ledger.revision + 1
    const { pages, writes } = amendment ? await this.#repage(ledger, amendment) : { pages: ledger.pages, writes: {} }
    const changes = { ...writes, ...(amendment?.digest && { digest: amendment.digest }) }
    const saved = { ...ledger, revision, pages, edition: Object.keys(changes).length > 0 ? revision : ledger.edition }
    await this.#store.updateMany(`${this.#prefix}ledger`, (stored) => {
      if (((stored as { data: Ledger } | undefined)?.data.revision ?? 0) !== ledger.revision) {
        throw new OvertakenError('Another tab has stored the activity meanwhile.')
      }
      return Object.entries({ ...changes, ledger: saved }).map(([name, data]) => [
        this.#prefix + name,
        data && { version, data },
      ])
    })
    return saved
  }

  async #repage(
    ledger: Ledger,
    { rows, from, to }: Amendment,
  ): Promise<{ pages: Ledger['pages']; writes: Record<string, Row[] | undefined> }> {
    const { pages, revision } = ledger
    let start = pages.filter(({ oldest }) => oldest >= to).length
    let end = pages.filter(({ newest }) => newest >= from).length
    if (rows.length > 0) {
      if ((pages[start - 1]?.size ?? pageSize) < pageSize) start--
      if ((pages[end]?.size ?? pageSize) < pageSize) end++
    }
    const touched = pages.slice(start, end)
    const old = (await Promise.all(touched.map(({ id }) => this.page(ledger, id)))).flat()
    const replaced = old.filter(({ position }) => position >= from && position < to)
    const identify = (list: Row[]): string =>
      list.map((row) => `${row.position}${row.transactionHash} ${row.transfers.length}`).join()
    if (identify(replaced) === identify(rows)) return { pages, writes: {} }

    const all = [
      ...old.filter(({ position }) => position >= to),
      ...rows,
      ...old.filter(({ position }) => position < from),
    ]
    const writes: Record<string, Row[] | undefined> = Object.fromEntries(touched.map(({ id }) => [id, undefined]))
    const added: Ledger['pages'] = []
    for (let first = 0; first < all.length; first += pageSize) {
      const page = all.slice(first, first + pageSize)
      const id = `${revision}.${added.length}`
      writes[id] = page
      added.push({ id, newest: (page[0] as Row).position, oldest: (page.at(-1) as Row).position, size: page.length })
    }
    return { pages: pages.toSpliced(start, end - start, ...added), writes }
  }

  /** A damaged record takes the rest with it, and the next scan reads the chain anew. */
  async #read<T>(name: string, schema: v.GenericSchema<unknown, T>): Promise<T | undefined> {
    const stored = await this.#store.get(this.#prefix + name)
    if (stored === undefined) return undefined
    refuseNewer('history', version, stored)
    const parsed = v.safeParse(v.object({ version: v.literal(version), data: schema }), stored)
    if (parsed.success) return parsed.output.data
    await this.#store.removeAll(this.#prefix)
    return undefined
  }
}
