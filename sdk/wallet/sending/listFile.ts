import { decodeText } from '../decodeText.ts'

export const maxListBytes = 1_000_000
export const maxPayments = 1000

/** The text of a list as a spreadsheet saved it. @throws If it is too large, or is no text. */
export function decodeList(bytes: Uint8Array): string {
  if (bytes.length > maxListBytes) throw new Error('The file is larger than 1 MB.')
  // A zip archive (.xlsx, .ods, .numbers), or the older .xls.
  if (/^(PK\p{Cc}|ÐÏ\p{Cc}à)/u.test(String.fromCharCode(...bytes.subarray(0, 4)))) {
    throw new Error('This is a workbook. In your spreadsheet, save it as CSV, and open that.')
  }
  const text = decodeText(bytes)
  if (text.includes('\0')) throw new Error('This is not a text file. Save the list as CSV.')
  return text
}
