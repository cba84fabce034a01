const rounded = new Intl.NumberFormat('en', { maximumSignificantDigits: 4 })
const whole = new Intl.NumberFormat('en', { maximumFractionDigits: 0 })

export function formatNumber(value: number): string {
  return (Math.abs(value) >= 1000 ? whole : rounded).format(value)
}

/** For drawing only: a float is not exact to the wei. A missing amount is a gap in a chart. */
export function inUnits(wei: string | bigint | undefined, decimals: number): number | null {
  return wei === undefined ? null : Number(wei) / 10 ** decimals
}
