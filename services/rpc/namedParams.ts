import * as v from 'valibot'
import { describeIssue } from '../../sdk/chain/wire.ts'
import { badInput } from './faults.ts'

/**
 * Reads a list of parameters under the names of `entries`, in their order.
 * @throws {Fault} Naming the first bad field.
 */
export function namedParams<const Entries extends v.ObjectEntries>(
  entries: Entries,
): (params: readonly unknown[]) => v.InferOutput<v.ObjectSchema<Entries, undefined>> {
  const schema = v.object(entries)
  return (params) => {
    const named = Object.fromEntries(Object.keys(entries).map((name, index) => [name, params[index]]))
    const parsed = v.safeParse(schema, named, { abortEarly: true })
    if (!parsed.success) throw badInput(describeIssue(parsed.issues, 'params'))
    return parsed.output
  }
}
