/** A bigint is written as an integer and a number as a float, so a field's type never depends on its value. */
export type Fields = Record<string, bigint | number | boolean | string | null | undefined>

export type Point = {
  measurement: string
  tags: Record<string, string>
  /** Those without a value are left out. */
  fields: Fields
  /** In nanoseconds. */
  time: bigint
}

/** Names are the program's own words, and are written as they are. Values are escaped. */
export function toLine({ measurement, tags, fields, time }: Point): string {
  let series = measurement
  for (const name in tags) series += `,${name}=${tags[name]?.replace(/[ ,=]/g, '\\$&')}`
  const pairs: string[] = []
  for (const name in fields) {
    const value = fields[name]
    if (typeof value === 'string') pairs.push(`${name}="${value.replace(/["\\]/g, '\\$&')}"`)
    else if (typeof value === 'bigint') pairs.push(`${name}=${value}i`)
    else if (value !== undefined && value !== null) pairs.push(`${name}=${value}`)
  }
  return `${series} ${pairs.join(',')} ${time}`
}
