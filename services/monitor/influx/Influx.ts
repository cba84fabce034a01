/** The points of one measurement that have one chain's tag. */
export type Series = { measurement: string; chainId: bigint }

/** What the monitor needs of InfluxDB, in either version. Times are in nanoseconds. */
export interface Influx {
  /** Such as `the database "chain" of InfluxDB at http://localhost:8086`. */
  name: string
  /** If it throws, any of the lines may have been written. */
  write(lines: string): Promise<void>
  /** Removes the points from `time` on. */
  remove(series: Series, time: bigint): Promise<void>
  /** A text field of the point at exactly `time`. */
  readText(series: Series, field: string, time: bigint): Promise<string | undefined>
}
