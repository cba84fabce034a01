import { createHmac } from 'node:crypto'
import { unescape as decodePercents } from 'node:querystring'
import type { Message } from './state.ts'

export type Webhook = { url: string; secret?: string }

const TIMEOUT_MS = 15_000

/** @throws Unless the webhook answers 2xx. The error holds no part of the URL: even its host may be the secret. */
export async function postMessage({ url, secret }: Webhook, message: Message): Promise<void> {
  const body = JSON.stringify(message)
  const headers = new Headers({ 'content-type': 'application/json', 'sparekey-id': message.id })
  if (secret) headers.set('sparekey-signature', `sha256=${createHmac('sha256', secret).update(body).digest('hex')}`)

  // `fetch` refuses a URL with a password in it.
  const target = new URL(url)
  if (target.username || target.password) {
    const login = decodePercents(`${target.username}:${target.password}`)
    headers.set('authorization', `Basic ${Buffer.from(login).toString('base64')}`)
    target.username = target.password = ''
  }

  const signal = AbortSignal.timeout(TIMEOUT_MS)
  const reply = await fetch(target, { method: 'POST', headers, body, redirect: 'manual', signal }).catch((error) => {
    const reason = error.cause?.code ? ` (${error.cause.code})` : ''
    throw new Error(signal.aborted ? 'The webhook did not answer in time.' : `The webhook cannot be reached${reason}.`)
  })
  await reply.body?.cancel().catch(() => {})
  if (reply.ok) return
  const redirect = reply.status >= 300 && reply.status < 400 ? ', a redirect, which is never followed' : ''
  throw new Error(`The webhook answered HTTP ${reply.status}${redirect}.`)
}
