import * as v from 'valibot'
import { type Call, createContractCall } from '../../account/index.ts'
import type { Address } from '../../chain/index.ts'
import * as wire from '../../chain/wire.ts'
import { errorCodes, ProviderError } from '../../protocol/index.ts'
import { hasPowerOver } from '../operations/effects.ts'

/** Dapps write "none" as null, as an empty string, and as `0x`. */
export function omissible<T>(schema: v.GenericSchema<unknown, T>): v.GenericSchema<unknown, T | undefined> {
  return v.pipe(
    v.optional(v.unknown()),
    v.transform((value) => (value === null || value === '' || value === '0x' ? undefined : value)),
    v.optional(schema),
  )
}

export const callFields = { to: omissible(wire.address), value: omissible(wire.quantity), data: omissible(wire.hex) }
type DappCall = v.InferOutput<v.ObjectSchema<typeof callFields, undefined>>

/** What a dapp asked for as a call of the account. Without `to`, the account creates a contract. */
export function callOf(account: Address, { to, value = 0n, data }: DappCall): Call {
  if (!to) {
    // More likely a lost recipient than a wish for an empty contract, which would keep the value for good.
    if (!data)
      throw new ProviderError(errorCodes.invalidParams, 'A call needs a "to", or "data" that creates a contract.')
    return createContractCall({ address: account }, data, value)
  }
  if (hasPowerOver(account, to)) {
    throw new ProviderError(errorCodes.unauthorized, 'A dapp may not call the account itself or an EntryPoint.')
  }
  return { to, value, data: data ?? '0x' }
}
