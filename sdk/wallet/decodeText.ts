import { unicodeEncodingOf } from '../chain/unicodeEncodingOf.ts'

/** The text of a file as an editor or a spreadsheet saved it. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = unicodeEncodingOf(bytes)
  if (encoding !== 'utf-8') return new TextDecoder(encoding).decode(bytes)
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes)
  } catch {
    // Excel's plain "CSV". Addresses and digits are the same in every such code page.
    return new TextDecoder('windows-1252').decode(bytes)
  }
}
