import * as wire from '../../sdk/chain/wire.ts'
import { chainIdParam } from '../../sdk/wallet/methods/method.ts'

/** The parts of Valibot's schemas and actions that say what they accept. */
interface Part {
  kind: string
  type: string
  expects?: string | null
  pipe?: Part[]
  entries?: Record<string, Part>
  items?: Part[]
  options?: Part[]
  item?: Part
  rest?: Part
  value?: Part
  wrapped?: Part
}

const named = new Map<unknown, string>(
  [...Object.entries(wire), ['chainId', chainIdParam] as const].map(([name, schema]) => [schema, name]),
)

/** What a Valibot schema accepts, written like a type. A check that is a function does not show. */
export function describeSchema(schema: Part): string {
  const { type, expects, pipe, entries, items, options, item, rest, value, wrapped } = schema
  const name = named.get(schema)
  if (name) return name
  if (pipe) {
    const shapes = pipe.filter(({ kind }) => kind === 'schema').map(describeSchema)
    const limits = pipe.flatMap((step) =>
      step.kind === 'validation' && step.expects ? `${step.type} ${step.expects}` : [],
    )
    const shape = shapes.findLast((text) => text !== 'unknown') ?? 'unknown'
    return limits.length > 0 ? `${shape} (${limits.join(', ')})` : shape
  }
  if (entries) {
    const fields = Object.entries(entries).map(([key, field]) => {
      const text = describeSchema(field)
      return text.endsWith('?') ? `${key}?: ${text.slice(0, -1)}` : `${key}: ${text}`
    })
    return `{ ${fields.join(', ')} }`
  }
  if (items) return `[${[...items.map(describeSchema), ...(rest ? [`...${describeSchema(rest)}[]`] : [])].join(', ')}]`
  if (item) return `${describeSchema(item)}[]`
  if (wrapped) return `${describeSchema(wrapped)}?`
  if (type === 'record' && value) return `Record<${describeSchema(value)}>`
  if (options && type === 'variant') return `(${options.map((option) => `\n    | ${describeSchema(option)}`).join('')})`
  if (options && type === 'union') return `(${options.map(describeSchema).join(' | ')})`
  return expects ?? type
}
