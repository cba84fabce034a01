import { toErrorPayload } from '../protocol/errors.ts'
import { errorCodes, ProviderError } from '../protocol/index.ts'
import { checkRequest } from '../provider/checkRequest.ts'
import type { Connection, RequestHandler } from '../provider/index.ts'
import type { Bridge, Envelope, Outcome, RequestId } from './bridge.ts'
import { readRequest } from './readRequest.ts'

const maxUnanswered = 1000
/** The methods that never wait for the user. */
const asksNobody = /^(eth_(?!send|sign|request)|net_|web3_|wallet_get)/

/** One origin's use of one bridge, until the frame leaves that origin. */
export interface Session {
  receive(envelope: Envelope): Promise<void>
  /** Withdraws what waits for the user. Reads and events go on, as they may belong to the page that has just come. */
  withdrawQuestions(): void
  close(): void
}

interface SessionOptions {
  bridge: Bridge
  origin: string
  connect(connection: Connection): RequestHandler
  send(message: object): void
}

export function openSession({ bridge, origin, connect, send }: SessionOptions): Session {
  const site = { origin }
  const closing = new AbortController()
  let questions: { withdrawal: AbortController; handle: RequestHandler } | undefined
  let unanswered = 0
  /** The last request under each id. A page counts from 1 again after a reload, and must not get an older reply. */
  const latest = new Map<RequestId, Envelope>()

  function post(message: object): void {
    if (!closing.signal.aborted) send(message)
  }

  async function ask(method: string, params?: unknown): Promise<unknown> {
    if (closing.signal.aborted) throw new ProviderError(errorCodes.disconnected, 'The page has gone.')
    const request = checkRequest({ method, params })
    if (asksNobody.test(method)) return handle(request)
    if (!questions) {
      const withdrawal = new AbortController()
      questions = { withdrawal, handle: connect({ site, signal: withdrawal.signal, emit() {} }) }
    }
    return questions.handle(request)
  }

  function withdrawQuestions(): void {
    questions?.withdrawal.abort()
    questions = undefined
  }

  async function outcomeOf(envelope: Envelope): Promise<Outcome> {
    try {
      if (++unanswered > maxUnanswered) {
        throw new ProviderError(errorCodes.limitExceeded, `A page may have ${maxUnanswered} requests unanswered.`)
      }
      return { result: (await translator.answer(readRequest(envelope))) ?? null }
    } catch (error) {
      return { error: toErrorPayload(error) }
    } finally {
      unanswered--
    }
  }

  const translator = bridge.open({ origin, ask, post })
  const handle = connect({ site, signal: closing.signal, emit: translator.hear })

  return {
    async receive(envelope) {
      latest.set(envelope.id, envelope)
      const outcome = await outcomeOf(envelope)
      if (latest.get(envelope.id) !== envelope) return
      latest.delete(envelope.id)
      post(bridge.toReply(envelope.id, outcome))
    },
    withdrawQuestions,
    close() {
      closing.abort()
      withdrawQuestions()
    },
  }
}
