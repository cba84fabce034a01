import * as v from 'valibot'
import * as wire from '../../sdk/chain/wire.ts'
import { readBlsSignature } from '../../sdk/keys/index.ts'
import { entryPoints, entryPointVersion, type Operation } from '../../sdk/userop/index.ts'
import { rpcOperation } from '../../sdk/userop/operation.ts'
import type { Version } from './context.ts'
import { maxDataBytes } from './gas.ts'

function bytes(most: number): v.GenericSchema<string, `0x${string}`> {
  return v.pipe(v.string('must be a hex string'), v.maxLength(2 + 2 * most, `must be at most ${most} bytes`), wire.hex)
}

const gas = v.pipe(
  wire.quantity,
  v.maxValue(2n ** 120n - 1n, 'must be below 2^120'),
  v.transform((value) => `0x${value.toString(16)}`),
)
const packed = v.nullish(v.literal('0x', "belongs to EntryPoint v0.6's format"))

function operationWith(limit: v.GenericSchema<unknown, string>): v.GenericSchema<unknown, Operation> {
  const bounded = v.looseObject(
    {
      callData: bytes(maxDataBytes),
      factoryData: v.nullish(bytes(256)),
      paymasterData: v.nullish(bytes(256)),
      initCode: packed,
      paymasterAndData: packed,
      eip7702Auth: v.nullish(v.never('is for an EIP-7702 account, which this aggregator does not serve')),
      callGasLimit: limit,
      verificationGasLimit: limit,
      preVerificationGas: limit,
      maxFeePerGas: limit,
      maxPriorityFeePerGas: limit,
      signature: v.pipe(
        bytes(1024),
        v.check(
          (signature) => (readBlsSignature(signature)?.proof ?? '0x') !== '0x',
          "must be a BLS key's, with its proof",
        ),
      ),
    },
    'must be an object',
  )
  return v.pipe(
    bounded,
    v.transform((fields): unknown => fields),
    rpcOperation,
  )
}

export const signedOperation = operationWith(gas)
/** Limits and prices may be left out of an estimate. */
export const draftOperation = operationWith(v.nullish(gas, 0))

const slots = v.optional(v.record(wire.hash, wire.hash, 'must be an object'))
const pretended = v.object(
  {
    balance: v.optional(wire.quantity),
    nonce: v.optional(v.pipe(wire.quantity, v.maxValue(2n ** 64n - 1n, 'must be below 2^64'))),
    code: v.optional(wire.hex),
    state: slots,
    stateDiff: slots,
  },
  'must be an object',
)
const override = v.pipe(
  pretended,
  v.check(({ state, stateDiff }) => !state || !stateDiff, 'must not have both state and stateDiff'),
)
export const stateOverrides = v.nullish(v.record(wire.address, override, 'must be an object'))

export function entryPoint(versions: Version[]): v.GenericSchema<string, Version> {
  const served = versions.map((version) => entryPoints[version]).join(' or ')
  return v.pipe(wire.address, v.transform(entryPointVersion), v.picklist(versions, `must be ${served}`))
}
