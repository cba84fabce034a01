/** A server's words as one line, with nothing that could hide or reorder what is around it. */
export function plainText(text: string, longest: number): string {
  const line = text.replace(/[\p{C}\s]+/gu, ' ').trim()
  return line.length > longest ? `${line.slice(0, longest)}…` : line
}
