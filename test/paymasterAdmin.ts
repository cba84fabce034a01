import { once } from 'node:events'
import { type IncomingHttpHeaders, request } from 'node:http'
import { text } from 'node:stream/consumers'

type Headers = Record<string, string>
type Answer = { status: number; headers: IncomingHttpHeaders; body: ReturnType<typeof JSON.parse> }

/** A POST if there is a body. Unlike `fetch`, it can set any header. */
export async function ask(to: { url: string }, path: string, body?: object, headers: Headers = {}): Promise<Answer> {
  const method = body ? 'POST' : 'GET'
  const sent = request(to.url + path, { method, headers: { 'Content-Type': 'application/json', ...headers } })
  const [response] = await once(sent.end(body && JSON.stringify(body)), 'response')
  const answer = await text(response)
  const isJson = response.headers['content-type'] === 'application/json'
  return { status: response.statusCode, headers: response.headers, body: isJson ? JSON.parse(answer) : answer }
}

/** Logs in at one replica, and gives a way to run actions at the same or another. */
export async function logIn(
  at: { url: string; adminPassword: string },
  to: { url: string } = at,
): Promise<(name: string, input?: object, headers?: Headers) => Promise<Answer>> {
  const { headers, body } = await ask(at, '/admin/api/logIn', { password: at.adminPassword })
  const session = { Cookie: headers['set-cookie']?.[0]?.split(';')[0] ?? '', 'X-Admin-Token': body.token }
  return (name, input = {}, more = {}) => ask(to, `/admin/api/${name}`, input, { ...session, ...more })
}
