/** `value` × 10^`decimals`, rounded up, from the digits that JSON had: 0.1 is a tenth, and not the double nearest to it. */
export function scaleUp(value: number, decimals: number): bigint {
  const [mantissa = '', exponent] = value.toExponential().split('e')
  const digits = mantissa.replace('.', '')
  const shift = decimals + Number(exponent) - (digits.length - 1)
  return shift >= 0 ? BigInt(digits) * 10n ** BigInt(shift) : divideUp(BigInt(digits), 10n ** BigInt(-shift))
}

/** The highest rate that an offer can stand for, since a JSON number keeps only 15 digits for sure. */
export function highestRate(offered: bigint): bigint {
  return offered + offered / 10n ** 15n
}

export function withPremium(rate: bigint, percent: number): bigint {
  return rate + divideUp(rate * scaleUp(percent, 6), 100_000_000n)
}

export function divideUp(dividend: bigint, divisor: bigint): bigint {
  return (dividend + divisor - 1n) / divisor
}
