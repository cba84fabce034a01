// Just enough of a schema library for the message table, since every dapp downloads this.

export type Check<T> = (value: unknown) => value is T
export type Shape = Record<string, Check<unknown>>

type Checked<C> = C extends Check<infer T> ? T : never
/** The object that a shape describes. A field that accepts `undefined` is optional. */
export type Fields<S extends Shape> = {
  [Name in keyof S as undefined extends Checked<S[Name]> ? never : Name]: Checked<S[Name]>
} & { [Name in keyof S as undefined extends Checked<S[Name]> ? Name : never]?: Checked<S[Name]> }

export const anything: Check<unknown> = (_): _ is unknown => true

export const integer: Check<number> = (value): value is number => Number.isSafeInteger(value)

export const text =
  (maxLength: number): Check<string> =>
  (value): value is string =>
    typeof value === 'string' && value.length <= maxLength

export const optional =
  <T>(check: Check<T>): Check<T | undefined> =>
  (value): value is T | undefined =>
    value === undefined || check(value)

export const object =
  <S extends Shape>(shape: S): Check<Fields<S>> =>
  (value): value is Fields<S> =>
    typeof value === 'object' &&
    value !== null &&
    Object.entries(shape).every(([name, check]) => check((value as Record<string, unknown>)[name]))

/** An origin that consent can be tied to: http or https, and so never the opaque `null`. */
export const webOrigin: Check<string> = (value): value is string => {
  try {
    return text(300)(value) && /^https?:/.test(value) && new URL(value).origin === value
  } catch {
    return false
  }
}
