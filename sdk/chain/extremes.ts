// `Math.max` and `Math.min` take no bigint.

export function higher(a: bigint, b: bigint): bigint {
  return a > b ? a : b
}

export function lower(a: bigint, b: bigint): bigint {
  return a < b ? a : b
}
