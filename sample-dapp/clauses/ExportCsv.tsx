import type { VNode } from 'preact'
import { Action } from '../page/Action.tsx'
import type { Report } from '../page/dapp.ts'
import { saveFile } from '../page/saveFile.ts'
import { toCsv } from '../page/toCsv.ts'
import type { ReadPage } from './usePaged.tsx'

interface Props<Item> {
  /** The items, in the plural. */
  noun: string
  fileName: string
  read: ReadPage<Item>
  header: string[]
  rowsOf(item: Item): (string | number)[][]
}

/** With 20 receivers, or of years, a page this long stays under 10 million gas, which public nodes allow a call. */
const limit = 40n

/** A button that saves a whole list, not only the part on show. */
export function ExportCsv<Item>({ noun, fileName, read, header, rowsOf }: Props<Item>): VNode {
  async function work(report: Report): Promise<void> {
    const rows: (string | number)[][] = [header]
    for (let start: bigint | undefined = 0n; start !== undefined; ) {
      const page = await read({ start, limit })
      report(`Read ${start + BigInt(page.items.length)} of ${page.total}`)
      rows.push(...page.items.flatMap(rowsOf))
      start = page.next
    }
    saveFile(fileName, toCsv(rows))
  }
  return <Action work={work}>Export {noun} as CSV</Action>
}
