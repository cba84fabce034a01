/** Puts a field's name in front of whatever reading it throws. */
export function inField<Value>(name: string, read: () => Value): Value {
  try {
    return read()
  } catch (cause) {
    throw new Error(`${name}: ${(cause as Error).message}`, { cause })
  }
}
