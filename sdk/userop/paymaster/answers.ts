// What the dialects' answers have in common.

import * as v from 'valibot'
import { maxTokenDecimals } from '../../chain/config.ts'
import { type Hex, parseAddress, zeroAddress } from '../../chain/index.ts'
import { plainText } from '../../chain/plainText.ts'
import * as wire from '../../chain/wire.ts'
import { type Domain, type Operation, toRpc } from '../operation.ts'
import { PaymasterError } from './PaymasterError.ts'
import type { PaymasterFields } from './paymaster.ts'

/** A bundler takes 8,192 bytes for a whole operation. */
const mostDataBytes = 4096
const mostTokens = 200

function shortText(longest: number): v.GenericSchema<string> {
  return v.pipe(
    v.string(),
    v.transform((text) => plainText(text, longest)),
  )
}

export const symbol = shortText(16)
export const decimals = v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(maxTokenDecimals))
export const ways = v.array(v.picklist(['prepaid', 'postpaid']))

/** A list of tokens, in which one bad entry does not cost the others. */
export function tokenList<Entry>(entry: v.GenericSchema<unknown, Entry>): v.GenericSchema<unknown, Entry[]> {
  return v.pipe(
    v.nullish(v.array(v.unknown()), []),
    v.transform((entries) =>
      entries.slice(0, mostTokens).flatMap((candidate) => {
        const parsed = v.safeParse(entry, candidate)
        return parsed.success ? [parsed.output] : []
      }),
    ),
  )
}

/** Startale writes some as decimal strings. */
const gasOrPrice = v.nullish(
  v.pipe(
    v.unknown(),
    v.transform((value) =>
      typeof value === 'string' && /^\d{1,40}$/.test(value) ? `0x${BigInt(value).toString(16)}` : value,
    ),
    wire.quantity,
    v.check((value) => value < 2n ** 120n, 'must be below 2^120'),
  ),
)
const data = v.nullish(v.pipe(wire.hex, v.maxLength(2 + 2 * mostDataBytes, `must be at most ${mostDataBytes} bytes`)))

const numbers = {
  callGasLimit: gasOrPrice,
  verificationGasLimit: gasOrPrice,
  preVerificationGas: gasOrPrice,
  maxFeePerGas: gasOrPrice,
  maxPriorityFeePerGas: gasOrPrice,
}
const paymasterLimits = { paymasterVerificationGasLimit: gasOrPrice, paymasterPostOpGasLimit: gasOrPrice }
/** The operation's own fields. An answer may repeat them, and no more. */
const fixed = {
  sender: v.nullish(wire.hex),
  nonce: v.nullish(wire.quantity),
  initCode: v.nullish(wire.hex),
  factory: v.nullish(wire.hex),
  factoryData: v.nullish(wire.hex),
  callData: v.nullish(wire.hex),
}

/** A stub or a quote, in any dialect. */
export const answer = v.object({
  paymaster: v.nullish(wire.address),
  paymasterData: data,
  paymasterAndData: data,
  ...numbers,
  ...paymasterLimits,
  ...fixed,
  isFinal: v.nullish(v.boolean()),
  sponsor: v.fallback(v.optional(v.object({ name: shortText(40) })), undefined),
})
export type Answer = v.InferOutput<typeof answer>

/** @throws {PaymasterError} If the answer names no paymaster, or is about another operation. */
export function fieldsOf(given: Answer, operation: Operation, { version }: Domain): PaymasterFields {
  const asked = { ...toRpc(operation, '0.6'), ...toRpc(operation, '0.7'), nonce: operation.nonce }
  for (const name of Object.keys(fixed) as (keyof typeof fixed)[]) {
    const own = String((asked as Record<string, unknown>)[name] ?? '0x').toLowerCase()
    if (given[name] != null && String(given[name]) !== own) {
      throw new PaymasterError('badAnswer', `The paymaster changed the operation's ${name}, so its answer is not used.`)
    }
  }

  // From v0.7 on, a packed field would hold gas limits too.
  const packed = version === '0.6' && given.paymasterAndData && given.paymasterAndData.length >= 42
  const paymaster = packed ? parseAddress(given.paymasterAndData?.slice(0, 42) as Hex) : given.paymaster
  const paymasterData: Hex = packed ? `0x${given.paymasterAndData?.slice(42)}` : (given.paymasterData ?? '0x')
  // With none, the account itself would pay.
  if (!paymaster || paymaster === zeroAddress) {
    throw new PaymasterError('badAnswer', "The paymaster's answer names no contract that would pay.")
  }

  const names = Object.keys(version === '0.6' ? numbers : { ...numbers, ...paymasterLimits }) as (keyof Answer)[]
  const set = names.flatMap((name) => (given[name] == null ? [] : [[name, given[name]]]))
  return { ...Object.fromEntries(set), paymaster, paymasterData }
}
