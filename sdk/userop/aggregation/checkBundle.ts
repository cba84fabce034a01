import { isHexString } from 'ethers'
import { blsProofLength } from '../../keys/bls/format.ts'
import type { Bundle } from './bundle.ts'

const widths = {
  nonce: 256n,
  preVerificationGas: 256n,
  verificationGasLimit: 128n,
  callGasLimit: 128n,
  maxPriorityFeePerGas: 128n,
  maxFeePerGas: 128n,
  paymasterVerificationGasLimit: 128n,
  paymasterPostOpGasLimit: 128n,
} as const

/** @throws If the EntryPoint's call could not hold the bundle. A short number has no width of its own to show that. */
export function checkBundle({ version, operations, proof }: Bundle): void {
  if (version !== '0.7' && version !== '0.8') {
    throw new RangeError(`Bundles are aggregated on EntryPoint v0.7 and v0.8; got v${version}.`)
  }
  if (!isHexString(proof, blsProofLength)) throw new RangeError(`A bundle's proof is ${blsProofLength} bytes.`)
  for (const [place, operation] of operations.entries()) {
    for (const [field, bits] of Object.entries(widths)) {
      const value = operation[field as keyof typeof widths] ?? 0n
      if (value >> bits !== 0n) {
        throw new RangeError(`The ${field} of operation ${place} must be from 0 to 2^${bits} - 1; got ${value}.`)
      }
    }
  }
}
