import { createHash, randomBytes } from 'node:crypto'

/** Hex, so that a double click selects all of it. */
export function randomId(prefix: string, bytes: number): string {
  return `${prefix}_${randomBytes(bytes).toString('hex')}`
}

/** For secrets that we drew at random. They cannot be guessed, so a slow hash would add nothing. */
export function hashSecret(secret: string): string {
  return createHash('sha256').update(secret).digest('hex')
}
