// The parameters that the dialects share.
import * as v from 'valibot'
import type { Address } from '../../../sdk/chain/index.ts'
import * as wire from '../../../sdk/chain/wire.ts'
import { entryPointVersion, type Operation } from '../../../sdk/userop/index.ts'

/** Bundlers take far less. */
const maxDataBytes = 128 * 1024

const data = v.pipe(
  v.string('must be a hex string'),
  v.maxLength(2 + 2 * maxDataBytes, `must be at most ${maxDataBytes / 1024} KiB`),
  wire.hex,
)

/** A stub is asked for before the limits and prices are known. An EntryPoint takes none wider than 120 bits. */
const gas = v.nullish(v.pipe(wire.quantity, v.maxValue(2n ** 120n - 1n, 'must be below 2^120')), 0)

/** Its hash covers the code that the sender delegates to, which can change after the quote is signed. */
const delegated = 'is for an EIP-7702 account, which this paymaster does not serve'
const isUndelegated = (start: unknown): boolean =>
  !/^0x7702(0{0,36}$|0{36})/.test(typeof start === 'string' ? start : '')
const noDelegation = v.nullish(v.never(delegated))

/** Of any version. Earlier paymaster data is dropped, and its gas limits are kept. */
export const operation: v.GenericSchema<unknown, Operation> = v.pipe(
  v.object(
    {
      sender: wire.address,
      nonce: wire.quantity,
      callData: data,
      initCode: v.nullish(
        v.pipe(
          data,
          v.check((code) => isUndelegated(code), delegated),
          v.check((code) => code === '0x' || code.length >= 42, "must begin with a factory's address"),
        ),
        '0x',
      ),
      factory: v.nullish(
        v.pipe(v.unknown(), v.check(isUndelegated, delegated), v.string('must be an address'), wire.address),
      ),
      factoryData: v.nullish(data, '0x'),
      eip7702Auth: noDelegation,
      callGasLimit: gas,
      verificationGasLimit: gas,
      preVerificationGas: gas,
      maxFeePerGas: gas,
      maxPriorityFeePerGas: gas,
      paymasterVerificationGasLimit: gas,
      paymasterPostOpGasLimit: gas,
      signature: v.nullish(data, '0x'),
    },
    'must be an object',
  ),
  v.transform(({ initCode, factory, factoryData, eip7702Auth: _, ...rest }) => {
    if (factory) return { ...rest, factory, factoryData }
    if (initCode === '0x') return rest
    return {
      ...rest,
      factory: v.parse(wire.address, initCode.slice(0, 42)),
      factoryData: `0x${initCode.slice(42)}` as const,
    }
  }),
)

export const entryPoint = v.pipe(
  wire.address,
  v.transform((address: Address) => entryPointVersion(address)),
  v.picklist(['0.6', '0.7', '0.8'], 'must be the address of EntryPoint v0.6, v0.7 or v0.8'),
)

export const chainId = v.pipe(
  v.custom<string | number>(
    (id) => (typeof id === 'string' ? /^(0x[0-9a-f]{1,16}|\d{1,20})$/i.test(id) : Number.isSafeInteger(id)),
    'must be a whole number, in hex or decimal',
  ),
  v.transform((id) => Number(id)),
)

/** An API key or a policy id. Clients that have none send an empty string. */
export const credential = v.nullish(v.pipe(v.string('must be a string'), v.maxLength(256, 'is too long')))
