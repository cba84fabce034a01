import { createHash } from 'node:crypto'
import * as v from 'valibot'
import type { Policy } from './policySchema.ts'
import { Refusal } from './Refusal.ts'

type Callback = NonNullable<Policy['callback']>

const timeoutMs = 2000
const maxAnswerBytes = 4096
const answer = v.pipe(v.string(), v.parseJson(), v.object({ status: v.picklist([1, 2, 3]) }))

/**
 * Resolves only if the project's own server passes the operation.
 * @param fields The operation as a bundler would take it.
 * @throws {Refusal} It holds nothing of the URL or the answer, since it goes to whoever asked.
 */
export async function askCallback(callback: Callback, fields: Record<string, string>): Promise<void> {
  const parsed = v.safeParse(answer, await post(callback, fields))
  if (!parsed.success) throw failure('gave no valid status')
  if (parsed.output.status === 2) throw new Refusal('callback', 'The sponsor declined this operation.')
  if (parsed.output.status === 3) throw new Refusal('callbackLimit', "This operation is over the sponsor's own limit.")
}

/** MD5 is weak, but it is what servers written for NERO's paymaster check. */
function signatureOf(fields: Record<string, string>, key: string): string {
  const pairs = Object.keys(fields)
    .sort()
    .map((name) => name + fields[name])
  return createHash('md5').update(pairs.join('')).update(key).digest('hex')
}

async function post({ url, key }: Callback, fields: Record<string, string>): Promise<string> {
  const signal = AbortSignal.timeout(timeoutMs)
  try {
    const reply = await fetch(url, {
      method: 'POST',
      headers: { 'content-type': 'application/json', 'API-SIGNATURE': signatureOf(fields, key) },
      body: JSON.stringify(fields),
      redirect: 'manual',
      signal,
    })
    if (reply.ok) return await readAnswer(reply)
    await reply.body?.cancel()
    throw failure(`answered HTTP ${reply.status}`)
  } catch (error) {
    if (error instanceof Refusal) throw error
    throw failure(signal.aborted ? 'did not answer in time' : 'cannot be reached')
  }
}

async function readAnswer({ body }: Response): Promise<string> {
  let bytes = Buffer.alloc(0)
  for await (const chunk of (body ?? []) as AsyncIterable<Uint8Array>) {
    bytes = Buffer.concat([bytes, chunk])
    if (bytes.length > maxAnswerBytes) throw failure('gave too long an answer')
  }
  return new TextDecoder().decode(bytes)
}

function failure(fault: string): Refusal {
  return new Refusal('callback', `The sponsor's callback ${fault}, so nothing is sponsored.`)
}
