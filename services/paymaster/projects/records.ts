import type { Policy } from '../policy/policySchema.ts'
import type { Scope } from './scopes.ts'

/** A change names the revision that its author saw, so that it cannot undo another's unseen. */
export interface Seen {
  id: string
  revision: number
}

export interface KeyRecord extends Seen {
  name: string
  /** The key's last four characters. */
  hint: string
  scopes: Scope[]
  issuedAt: string
}

export interface PolicyRecord extends Seen {
  name: string
  rules: Policy
  /** It serves requests that name no key and no policy. */
  isOpen: boolean
}

export interface ProjectRecord extends Seen {
  name: string
  defaultPolicyId: string | null
  keys: KeyRecord[]
  policies: PolicyRecord[]
}

/** What was to be changed has been changed or deleted since it was read. */
export class ConflictError extends Error {
  override readonly name = 'ConflictError'
}
