// JSON-RPC with a server that is not trusted: its answers are limited in size and time, and its words in length.

import * as v from 'valibot'
import { createEndpoint } from '../../chain/endpoint.ts'
import type { RpcError } from '../../chain/index.ts'
import { plainText } from '../../chain/plainText.ts'
import { readAtMost } from '../../chain/readAtMost.ts'
import { sleep } from '../../chain/sleep.ts'
import { describeIssue } from '../../chain/wire.ts'
import type { PaymasterOptions } from './createPaymaster.ts'
import { PaymasterError } from './PaymasterError.ts'

export type PaymasterRpc = <Result extends v.GenericSchema>(
  method: string,
  params: readonly unknown[],
  result: Result,
) => Promise<v.InferOutput<Result>>

/** Room for a sponsor's icon, or for a whole operation sent back. */
const mostBytes = 512 * 1024
const backOffMs = [1000, 2000, 4000]
const longestPauseMs = 5000
const longestReason = 200

/** Only a rate limit is retried: a quote whose answer was lost may have used up a quota. */
export function createPaymasterRpc(
  options: PaymasterOptions,
  { query = {}, headers }: { query?: Record<string, string | undefined>; headers?: Record<string, string> } = {},
): PaymasterRpc {
  const { timeoutMs = 15_000 } = options
  const url = new URL(options.url)
  for (const [name, value] of Object.entries(query)) if (value) url.searchParams.set(name, value)
  const secrets = secretsOf(options)

  function refusal(server: string, { code, message }: RpcError): PaymasterError {
    const words = secrets.reduce((text, secret) => text.replaceAll(secret, '…'), message)
    const reason = plainText(words, longestReason).replace(/\.$/, '') || 'no reason given'
    const sentence = message.startsWith(server) ? `${reason}.` : `The paymaster refused: ${reason}.`
    return new PaymasterError(code === -32503 ? 'expired' : 'refused', sentence, code)
  }

  return async (method, params, schema) => {
    for (let attempt = 0; ; attempt++) {
      let isTooLong = false
      let retryAfterMs = 0
      async function read(reply: Response): Promise<string> {
        retryAfterMs = Number(reply.headers.get('retry-after')) * 1000 || 0
        const body = await readAtMost(reply, mostBytes)
        isTooLong = body === undefined
        return body?.text() ?? ''
      }
      const { name, ask } = createEndpoint(url.href, 'paymaster', { headers, read })
      const outcome = await ask({ jsonrpc: '2.0', id: attempt + 1, method, params }, timeoutMs)

      if (isTooLong) throw new PaymasterError('badAnswer', `${name} gave an answer of over ${mostBytes / 1024} KB.`)
      if (outcome.kind === 'result') {
        const parsed = v.safeParse(schema, outcome.result)
        if (parsed.success) return parsed.output
        const issue = describeIssue(parsed.issues, 'the result')
        throw new PaymasterError('badAnswer', `${name} gave a bad answer to ${method}: ${withoutValue(issue)}.`)
      }
      // Causes are dropped, since they may quote the whole URL.
      if (outcome.kind === 'fault') throw new PaymasterError('unreachable', outcome.error.message)
      if (outcome.kind === 'refused') throw refusal(name, outcome.error)

      const pauseMs = Math.max(backOffMs[attempt] ?? Number.POSITIVE_INFINITY, retryAfterMs)
      if (pauseMs > longestPauseMs) {
        throw new PaymasterError('limited', `${name} is limiting requests. Try again later.`, outcome.error.code)
      }
      await sleep(pauseMs)
    }
  }
}

/** A bad address is quoted after this phrase, and could be an echo of the key. */
function withoutValue(issue: string): string {
  return issue.replace(/(is not a valid address)\..*/s, '$1')
}

/** The key, and whatever in the URL could be one, as typed and as sent. The longest come first. */
function secretsOf({ url, apiKey }: PaymasterOptions): string[] {
  const { pathname, searchParams } = new URL(url)
  const inUrl = [...pathname.split('/').filter((part) => part.length >= 12), ...searchParams.values()]
  return [...inUrl.filter((part) => part.length >= 6), ...(apiKey ? [apiKey] : [])]
    .flatMap((secret) => [secret, new URLSearchParams({ '': secret }).toString().slice(1)])
    .sort((a, b) => b.length - a.length)
}
