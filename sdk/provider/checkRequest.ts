import { errorCodes, ProviderError } from '../protocol/index.ts'

/** An EIP-1193 request. `params` is plain JSON within the limits; its meaning is not checked yet. */
export interface ProviderRequest {
  method: string
  params?: unknown
  /** Set by a shell that may hand over the same request again after a restart, so that it is carried out once. */
  token?: string
}

const maxCharacters = 2_000_000
const maxDepth = 64

/** @throws {ProviderError} If the request is not a method's name with plain JSON, or is too large. */
export function checkRequest({ method, params }: { method?: unknown; params?: unknown }): ProviderRequest {
  if (typeof method !== 'string' || !/^[\w.:-]{1,100}$/.test(method)) {
    throw new ProviderError(errorCodes.invalidRequest, "method must be a method's name.")
  }
  if (params == null) return { method }
  if (typeof params !== 'object')
    throw new ProviderError(errorCodes.invalidRequest, 'params must be an array or an object.')
  checkJson(params)
  return { method, params }
}

// `postMessage` also carries cycles, and shared references that are tiny until written out. So count while walking.
function checkJson(params: object): void {
  let characters = 0

  function visit(value: unknown, depth: number): void {
    characters += typeof value === 'string' || typeof value === 'number' ? `${value}`.length + 2 : 2
    if (characters > maxCharacters) throw new ProviderError(errorCodes.limitExceeded, 'A request may be at most 2 MB.')
    if (depth > maxDepth) throw new ProviderError(errorCodes.limitExceeded, `params may nest at most ${maxDepth} deep.`)
    if (value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value)) return

    if (Array.isArray(value)) {
      for (const item of value) visit(item, depth + 1)
    } else if (Object.prototype.toString.call(value) === '[object Object]') {
      for (const field of Object.entries(value as object).flat()) visit(field, depth + 1)
    } else {
      throw new ProviderError(errorCodes.invalidRequest, 'params must be plain JSON.')
    }
  }
  visit(params, 0)
}
