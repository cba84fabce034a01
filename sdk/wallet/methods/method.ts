import * as v from 'valibot'
import { describeIssue } from '../../chain/wire.ts'
import { errorCodes, ProviderError } from '../../protocol/index.ts'
import type { Site } from '../../provider/index.ts'
import type { Context } from '../context.ts'
import type { Permission } from '../storage/profile.ts'

/** Who makes a request. */
export interface Caller {
  site: Site
  /** Aborts when the page goes, or the consent that the request was made under. */
  signal: AbortSignal
  /** Aborts only when the page goes. */
  pageSignal: AbortSignal
  /** The same each time that a shell hands over this one request. */
  token?: string
}

export interface Method {
  (context: Context, caller: Caller, params: unknown): Promise<unknown>
  /** For the record of the public API. */
  schema?: v.GenericSchema
}

/** A request method whose `run` only ever sees params that passed `schema`. Others get -32602, naming the field. */
export function defineMethod<Params>(
  schema: v.GenericSchema<unknown, Params>,
  run: (context: Context, caller: Caller, params: Params) => unknown,
): Method {
  const request = v.object({ params: schema })
  const method: Method = async (context, caller, params = []) => {
    const parsed = v.safeParse(request, { params }, { abortEarly: true })
    if (!parsed.success) throw new ProviderError(errorCodes.invalidParams, `${describeIssue(parsed.issues, 'params')}.`)
    return run(context, caller, parsed.output.params as Params)
  }
  return Object.assign(method, { schema })
}

/** For a method that takes nothing. Libraries send `[]`, `{}` or a stray argument. */
export const ignoredParams = v.unknown()

/** For a standard whose params are a bare object, which some libraries wrap in a list. */
export function objectParams<Params>(schema: v.GenericSchema<unknown, Params>): v.GenericSchema<unknown, Params> {
  return v.pipe(
    v.unknown(),
    v.transform((given) => (Array.isArray(given) ? given[0] : given)),
    schema,
  )
}

/** As a hex string, a decimal string or a number. */
export const chainIdParam = v.pipe(
  v.custom<string | number>(
    (id) =>
      (typeof id === 'number' || (typeof id === 'string' && /^(0x[0-9a-f]+|\d+)$/i.test(id))) &&
      Number.isSafeInteger(Number(id)) &&
      Number(id) > 0,
    'must be a chain id, such as 0x1',
  ),
  v.transform(Number),
)

/** @param from The account that the request names, if it names one. */
export function requirePermission({ permissions }: Context, site: Site, from?: string | null): Permission {
  const permission = permissions.of(site)
  if (!permission) throw new ProviderError(errorCodes.unauthorized, 'Connect first, with eth_requestAccounts.')
  if (from && from !== permission.account) {
    throw new ProviderError(errorCodes.unauthorized, `${from} is not the connected account.`)
  }
  return permission
}
