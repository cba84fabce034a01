// A browser that has logged in keeps a pass, and its attempts are counted apart from everyone else's. So a flood of
// guesses cannot lock it out. A pass opens nothing by itself, and ends with the password whose hash signed it.
import { createHmac, timingSafeEqual } from 'node:crypto'
import { randomId } from '../projects/secrets.ts'

export const passSeconds = 365 * 86_400

const sign = (id: string, passwordHash: string): Buffer => createHmac('sha256', passwordHash).update(id).digest()

export function issuePass(passwordHash: string): string {
  const id = randomId('b1', 16)
  return `${id}_${sign(id, passwordHash).toString('hex')}`
}

/** The browser's id, if the pass is one of ours. */
export function browserOf(pass: string, passwordHash: string): string | undefined {
  const [, id, signature = ''] = /^(b1_[\da-f]{32})_([\da-f]{64})$/.exec(pass) ?? []
  return id && timingSafeEqual(Buffer.from(signature, 'hex'), sign(id, passwordHash)) ? id : undefined
}
