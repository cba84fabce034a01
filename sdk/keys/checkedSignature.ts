import { N as curveOrder, recoverAddress, toBeHex } from 'ethers'
import { type Address, type Hex, isSameAddress } from '../chain/index.ts'
import { digestOf, type Signable } from './key.ts'

/**
 * An ECDSA signature from outside, as the account reads it: low s, and v 27 or 28.
 * @param signer Names its maker, at the start of a sentence.
 * @throws Unless it is `address`'s signature of `signable`.
 */
export function checkedSignature(raw: Hex, signable: Signable, address: Address, signer: string): Hex {
  const digest = digestOf(signable)
  let signature: Hex
  let recovered: string
  try {
    signature = canonical(raw)
    recovered = recoverAddress(digest, signature)
  } catch (cause) {
    throw new Error(`${signer} did not answer with a plain key's signature. Is ${address} a contract?`, { cause })
  }
  if (!isSameAddress(recovered, address)) {
    throw new Error(`${signer} signed as ${recovered}, not as ${address}, or signed something else.`)
  }
  return signature
}

function canonical(raw: Hex): Hex {
  // Some wallets give v as 0 or 1.
  const [, r, s, v] = /^0x([0-9a-f]{64})([0-9a-f]{64})(0[01]|1[bc])$/.exec(raw.toLowerCase()) ?? []
  if (!r) throw new Error('A signature is 65 bytes: r, s and v.')
  const given = BigInt(`0x${s}`)
  const isHigh = given > curveOrder / 2n
  const isOdd = (v === '01' || v === '1c') !== isHigh
  return `0x${r}${toBeHex(isHigh ? curveOrder - given : given, 32).slice(2)}${isOdd ? '1c' : '1b'}`
}
