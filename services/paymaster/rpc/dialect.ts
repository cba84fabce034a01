import type { Access, Credentials } from '../projects/findAccess.ts'
import type { Scope } from '../projects/scopes.ts'
import type { Quoter } from './quoter.ts'

/** What a method works with, for one request. */
export interface Serving {
  quoter: Quoter
  /**
   * @param named The credentials in the request's parameters, which go before those of its URL and headers.
   * @throws If they do not grant `scope`, or are over their rate limit.
   */
  authorize(scope: Scope, named: { [Name in keyof Credentials]?: string | null }): Promise<Access>
}

/** Methods that translate a wire format to the quoter's and back, and decide nothing. */
export type Dialect = Record<string, (params: unknown[], serving: Serving) => Promise<unknown>>
