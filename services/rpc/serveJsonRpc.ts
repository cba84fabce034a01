import type { IncomingMessage, ServerResponse } from 'node:http'
import * as v from 'valibot'
import { describeIssue } from '../../sdk/chain/wire.ts'
import { codes, Fault, faultOf, RateLimited, type Service } from './faults.ts'
import { readBody } from './readBody.ts'

export type Answer = (method: string, params: unknown[]) => Promise<unknown>

type Id = string | number | null
type Outcome = { id: Id; result: unknown } | { id: Id; fault: Fault }

const maxBodyBytes = 512 * 1024
const maxBatch = 20

const id = v.nullish(v.union([v.string(), v.number()], 'must be a string or a number'), null)
const envelope = v.object(
  { id, method: v.string('must be a string'), params: v.nullish(v.array(v.unknown(), 'must be a list'), []) },
  'must be an object',
)

/** No cookie is read here, so any page may ask. */
const cors = { 'access-control-allow-origin': '*', 'access-control-expose-headers': 'retry-after' }
const preflight = {
  ...cors,
  'access-control-allow-methods': 'POST',
  'access-control-allow-headers': '*',
  'access-control-max-age': '7200',
}

/** JSON-RPC 2.0 over HTTP, with batches. It never rejects. */
export async function serveJsonRpc(
  request: IncomingMessage,
  response: ServerResponse,
  service: Service,
  answer: Answer,
): Promise<void> {
  function reply(status: number, body: unknown, headers?: object): void {
    const type = { 'content-type': 'application/json', 'x-content-type-options': 'nosniff' }
    response.writeHead(status, { ...cors, ...type, ...headers }).end(JSON.stringify(body))
  }
  const refuse = (status: number, code: number, message: string, headers?: object): void =>
    reply(status, toJson({ id: null, fault: new Fault(code, message) }), headers)

  if (request.method === 'OPTIONS') return void response.writeHead(204, preflight).end()
  if (request.method !== 'POST') {
    return refuse(405, codes.badRequest, `This ${service.name} takes JSON-RPC by POST.`, { allow: 'POST, OPTIONS' })
  }
  const text = await readBody(request, maxBodyBytes)
  if (text === undefined) return refuse(413, codes.badRequest, `The body must be at most ${maxBodyBytes / 1024} KiB.`)
  const body = parseJson(text)
  if (body === undefined) return refuse(400, codes.notJson, 'The body is not JSON.')
  const calls: unknown[] = Array.isArray(body) ? body : [body]
  if (calls.length === 0 || calls.length > maxBatch) {
    return refuse(400, codes.badRequest, `A batch must have 1 to ${maxBatch} requests.`)
  }

  const outcomes = await Promise.all(calls.map((call) => answerOne(call, service, answer)))
  const answers = Array.isArray(body) ? outcomes.map(toJson) : toJson(outcomes[0] as Outcome)
  const waits = outcomes.flatMap((outcome) =>
    'fault' in outcome && outcome.fault instanceof RateLimited ? [outcome.fault.retryAfterSeconds] : [],
  )
  // After a 429 a client sends the whole batch again, also what was served.
  reply(waits.length === calls.length ? 429 : 200, answers, waits.length ? { 'retry-after': Math.max(...waits) } : {})
}

async function answerOne(call: unknown, service: Service, answer: Answer): Promise<Outcome> {
  const parsed = v.safeParse(envelope, call)
  if (!parsed.success) {
    const fault = new Fault(codes.badRequest, `${describeIssue(parsed.issues, 'The request')}.`)
    return { id: v.parse(v.fallback(id, null), Object(call).id), fault }
  }
  const request = parsed.output
  try {
    return { id: request.id, result: await answer(request.method, request.params) }
  } catch (error) {
    return { id: request.id, fault: faultOf(error, service) }
  }
}

function toJson(outcome: Outcome): object {
  if ('result' in outcome) return { jsonrpc: '2.0', ...outcome }
  const { code, message, data } = outcome.fault
  return { jsonrpc: '2.0', id: outcome.id, error: { code, message, data } }
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    return undefined
  }
}
