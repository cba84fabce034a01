import * as v from 'valibot'
import { describeIssue } from '../../chain/wire.ts'
import { errorCodes, ProviderError } from '../../protocol/index.ts'
import type { Connection, Site } from '../../provider/index.ts'
import type { Context } from '../context.ts'
import type { Permission } from '../storage/profile.ts'

export type Method = (context: Context, connection: Connection, params: unknown) => Promise<unknown>

/** A request method whose `run` only ever sees params that passed `schema`. Others get -32602, naming the field. */
export function defineMethod<Params>(
  schema: v.GenericSchema<unknown, Params>,
  run: (context: Context, connection: Connection, params: Params) => unknown,
): Method {
  const request = v.object({ params: schema })
  return async (context, connection, params = []) => {
    const parsed = v.safeParse(request, { params }, { abortEarly: true })
    if (!parsed.success) throw new ProviderError(errorCodes.invalidParams, `${describeIssue(parsed.issues, 'params')}.`)
    return run(context, connection, parsed.output.params as Params)
  }
}

/** For a method that takes nothing. Libraries send `[]`, `{}` or a stray argument. */
export const ignoredParams = v.unknown()

export function requirePermission({ permissions }: Context, site: Site): Permission {
  const permission = permissions.of(site)
  if (!permission) throw new ProviderError(errorCodes.unauthorized, 'Connect first, with eth_requestAccounts.')
  return permission
}

export function chainIdFor({ permissions, networks }: Context, site: Site): number {
  return permissions.of(site)?.chainId ?? networks.selected.chainId
}
