/** What is wrong with each field, by the field's name. */
export type Faults = Record<string, string>

export class FieldFaults extends Error {
  override readonly name = 'FieldFaults'
  readonly faults: Faults

  constructor(faults: Faults) {
    super(Object.values(faults).join(' '))
    this.faults = faults
  }
}

/** Gives undefined for a field whose `parse` throws, and notes why. */
export type ReadField = <Value>(name: string, parse: () => Value) => Value

/** Reads all of a form before it throws, so that every mistake is shown at once. */
export function readFields<Result>(read: (field: ReadField, faults: Faults) => Result): Result {
  const faults: Faults = {}
  const result = read((name, parse) => {
    try {
      return parse()
    } catch (error) {
      faults[name] = (error as Error).message
      return undefined as never
    }
  }, faults)
  if (Object.keys(faults).length > 0) throw new FieldFaults(faults)
  return result
}
