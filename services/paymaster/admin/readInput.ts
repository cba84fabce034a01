import type { IncomingMessage } from 'node:http'
import * as v from 'valibot'
import * as wire from '../../../sdk/chain/wire.ts'
import { readBody } from '../../rpc/readBody.ts'
import { AdminError } from './AdminError.ts'

export async function readJson(request: IncomingMessage, maxBytes: number): Promise<unknown> {
  const text = await readBody(request, maxBytes)
  if (text === undefined) throw new AdminError(413, `The request is larger than ${maxBytes} bytes.`)
  try {
    return JSON.parse(text || '{}')
  } catch {
    throw new AdminError(400, 'The request is not JSON.')
  }
}

export function parseInput<Schema extends v.GenericSchema>(schema: Schema, input: unknown): v.InferOutput<Schema> {
  const parsed = v.safeParse(schema, input, { abortEarly: true })
  if (parsed.success) return parsed.output
  const field = v.getDotPath(parsed.issues[0])?.slice(0, 100)
  throw new AdminError(400, `The ${wire.describeIssue(parsed.issues, 'request').slice(0, 300)}.`, { field })
}
