/** A double is sure to keep this many decimal digits. */
const sureDigits = 15

/** `value` × 10^`decimals`, rounded up, from the digits that JSON had: 0.1 is a tenth, and not the double nearest to it. */
export function scaleUp(value: number, decimals: number): bigint {
  const [mantissa = '', exponent] = value.toExponential().split('e')
  const digits = mantissa.replace('.', '')
  const isRounded = digits.length > sureDigits
  // The server may have rounded its own rate down to fit a double.
  const whole = isRounded ? BigInt(digits.slice(0, sureDigits)) + 2n : BigInt(digits)
  const shift = decimals + Number(exponent) - (Math.min(digits.length, sureDigits) - 1)
  return shift >= 0 ? whole * 10n ** BigInt(shift) : divideUp(whole, 10n ** BigInt(-shift))
}

export function withPremium(rate: bigint, percent: number): bigint {
  return rate + divideUp(rate * scaleUp(percent, 6), 100_000_000n)
}

function divideUp(dividend: bigint, divisor: bigint): bigint {
  return (dividend + divisor - 1n) / divisor
}
