import type { PaymasterSettings } from '../../chain/index.ts'
import type { Paymaster } from './paymaster.ts'

export interface PaymasterOptions extends PaymasterSettings {
  /** Passed on as ERC-7677's context. It cannot choose a token: only a `Payment` does. */
  context?: Record<string, unknown>
  /** How long one answer may take; 15 s by default. */
  timeoutMs?: number
}

const adapters: Record<PaymasterSettings['dialect'], () => Promise<(options: PaymasterOptions) => Paymaster>> = {
  erc7677: async () => (await import('./erc7677.ts')).erc7677Paymaster,
  nero: async () => (await import('./nero.ts')).neroPaymaster,
  startale: async () => (await import('./startale.ts')).startalePaymaster,
}

/**
 * A client of a paymaster service. Its dialect's code is loaded at the first request.
 * @throws {RangeError} If the dialect is unknown, or the URL is not an HTTP one.
 */
export function createPaymaster(options: PaymasterOptions): Paymaster {
  const { dialect, url } = options
  if (!Object.hasOwn(adapters, dialect)) {
    throw new RangeError(`A paymaster's dialect must be one of ${Object.keys(adapters).join(', ')}.`)
  }
  if (!/^https?:\/\//i.test(url) || !URL.canParse(url)) {
    throw new RangeError("A paymaster's URL must start with http:// or https://.")
  }

  let adapter: Paymaster | undefined
  async function load(): Promise<Paymaster> {
    const create = await adapters[dialect]()
    adapter ??= create(options)
    return adapter
  }
  return {
    offers: async (...request) => (await load()).offers(...request),
    stub: async (...request) => (await load()).stub(...request),
    quote: async (...request) => (await load()).quote(...request),
  }
}
