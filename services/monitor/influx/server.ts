import * as v from 'valibot'
import { plainText } from '../../../sdk/chain/plainText.ts'

/** InfluxDB answered, and said no. */
export class RefusalError extends Error {
  override readonly name = 'RefusalError'
}

export type Request = { search: Record<string, string>; type: string; body: string }

export interface Server {
  /** As a sentence starts: `InfluxDB at http://localhost:8086`. */
  name: string
  /** @throws Unless the answer is 2xx. */
  post(path: string, request: Request): Promise<string>
  /** The error for the server's own words, which are shown on one line and without secrets. */
  refusal(words: string): RefusalError
}

export type ServerSettings = {
  url: string
  major: 1 | 2
  /** Such as `database "chain"`. */
  label: string
  authorization?: string
  secret?: string
  /** What to do about refused credentials. */
  advice: string
}

const TIMEOUT_MS = 60_000

const complaint = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({ error: v.optional(v.string()), message: v.optional(v.string()) }),
)

/** @throws Unless `url` is an InfluxDB of the expected version. No credentials are sent before that is known. */
export async function reachServer({
  url,
  major,
  label,
  authorization,
  secret,
  advice,
}: ServerSettings): Promise<Server> {
  const { origin, pathname } = new URL(url)
  const name = `InfluxDB at ${origin}`

  async function ask(path: string, init?: RequestInit): Promise<{ reply: Response; text: string }> {
    const signal = AbortSignal.timeout(TIMEOUT_MS)
    try {
      const target = `${origin}${pathname.replace(/\/$/, '')}/${path}`
      const reply = await fetch(target, { ...init, redirect: 'manual', signal })
      return { reply, text: await reply.text() }
    } catch {
      // The cause is dropped: it may quote a header.
      const fault = signal.aborted ? 'did not answer in time' : 'cannot be reached'
      throw new Error(`${name} ${fault}; check its URL, and that it is running.`)
    }
  }

  function refusal(words: string): RefusalError {
    const shown = plainText(secret ? words.replaceAll(secret, '…') : words, 300)
    return new RefusalError(`${name} refused: ${shown.replace(/\.$/, '')}.`)
  }

  const ping = (await ask('ping')).reply
  const version = ping.headers.get('x-influxdb-version')
  if (version === null) throw new Error(`The server at ${origin} is not InfluxDB (HTTP ${ping.status}); check its URL.`)
  const actual = Number(/^v?(\d+)\./.exec(version)?.[1] ?? major)
  if (actual !== major) {
    const remedy = { 1: 'pass --database, not --bucket', 2: 'pass --bucket and --org, not --database' }[actual]
    throw new Error(`${name} is version ${actual}; ${remedy ?? 'only 1 and 2 are supported'}.`)
  }

  return {
    name,
    refusal,
    async post(path, { search, type, body }) {
      const headers = { 'content-type': type, ...(authorization && { authorization }) }
      const { reply, text } = await ask(`${path}?${new URLSearchParams(search)}`, { method: 'POST', headers, body })
      if (reply.ok) return text
      if (reply.status === 401) throw new Error(`${name} refused the credentials; ${advice}.`)
      if (reply.status === 403)
        throw new Error(`${name} does not let these credentials read and write the ${label}, if it exists; ${advice}.`)
      const { success, output } = v.safeParse(complaint, text)
      const words = success && (output.error ?? output.message)
      throw words ? refusal(words) : new Error(`${name} answered HTTP ${reply.status}.`)
    },
  }
}
