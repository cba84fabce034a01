/** The text of a file as an editor or a spreadsheet saved it. */
export function decodeText(bytes: Uint8Array): string {
  const [first, second] = bytes
  // Without a mark, UTF-16 shows by the zero byte of its first character.
  if ((first === 0xff && second === 0xfe) || second === 0) return new TextDecoder('utf-16le').decode(bytes)
  if ((first === 0xfe && second === 0xff) || first === 0) return new TextDecoder('utf-16be').decode(bytes)
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes)
  } catch {
    // Excel's plain "CSV". Addresses and digits are the same in every such code page.
    return new TextDecoder('windows-1252').decode(bytes)
  }
}
