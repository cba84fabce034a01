const maxNameLength = 40

/** A name for an account or a key, with its spaces tidied. */
export function parseName(text: string): string {
  const name = text.trim().replace(/\s+/g, ' ')
  if (!name || name.length > maxNameLength) throw new Error(`A name has 1 to ${maxNameLength} characters.`)
  return name
}
