import { computed, type ReadonlySignal, signal } from '@preact/signals'
import type { ActionInput, ActionName, ActionResult } from '../actions.ts'

/** As JSON carries it: big numbers and dates are strings. */
type Sent<T> = T extends bigint | Date ? string : T extends object ? { [Key in keyof T]: Sent<T[Key]> } : T
export type Answer<Name extends ActionName> = Sent<ActionResult<Name>>

export class ApiError extends Error {
  override readonly name = 'ApiError'
  readonly status: number
  readonly field?: string

  constructor(status: number, message: string, field?: string) {
    super(message)
    this.status = status
    this.field = field
  }
}

const tokenKey = 'sparekey-admin-token'
const token = signal(localStorage.getItem(tokenKey))
export const isLoggedIn: ReadonlySignal<boolean> = computed(() => token.value !== null)
/** Rises after each change, and whatever is on screen is read again. */
export const changes = signal(0)

// All tabs share the cookie, so they must share the token that goes with it.
addEventListener('storage', () => {
  token.value = localStorage.getItem(tokenKey)
})

function keepToken(value: string | null): void {
  if (value) localStorage.setItem(tokenKey, value)
  else localStorage.removeItem(tokenKey)
  token.value = value
}

async function post(name: string, input: unknown, isIdle = false): Promise<never> {
  const sent = token.peek()
  const headers = { 'Content-Type': 'application/json', 'X-Admin-Token': sent ?? '' }
  const response = await fetch(`/admin/api/${name}`, {
    method: 'POST',
    headers: isIdle ? { ...headers, 'X-Admin-Idle': '1' } : headers,
    body: JSON.stringify(input),
  }).catch(() => {
    throw new ApiError(0, 'The service does not answer. Check that it is running.')
  })
  const answer = await response.json().catch(() => undefined)
  if (response.ok && answer !== undefined) return answer as never
  if (response.status === 401 && sent === token.peek()) keepToken(null)
  throw new ApiError(response.status, answer?.error ?? `The service answered HTTP ${response.status}.`, answer?.field)
}

export function read<Name extends ActionName>(
  name: Name,
  input: ActionInput<Name>,
  isIdle?: boolean,
): Promise<Answer<Name>> {
  return post(name, input, isIdle)
}

/** A refusal counts as a change too: it may be that someone else made one. */
export function change<Name extends ActionName>(name: Name, input: ActionInput<Name>): Promise<Answer<Name>> {
  return post(name, input).finally(() => changes.value++)
}

export async function logIn(password: string): Promise<void> {
  const session: { token: string } = await post('logIn', { password })
  keepToken(session.token)
}

export async function logOut(): Promise<void> {
  await post('logOut', {})
  // Nothing that was read stays in the page.
  localStorage.removeItem(tokenKey)
  location.reload()
}
