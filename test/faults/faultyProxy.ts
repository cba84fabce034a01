import { once } from 'node:events'
import { createServer, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { text } from 'node:stream/consumers'
import { setTimeout as sleep } from 'node:timers/promises'
import { onTestFinished } from 'vitest'
import type { Dice } from './dice.ts'
import type { Life } from './Life.ts'
import type { Tally } from './tally.ts'

export interface FaultyProxy {
  /** Where one engine reaches `target`. Once its life is over, nothing passes in either direction. */
  urlFor(target: string, life: Life): string
  isFaulty: boolean
}

const faults = ['droppedRequests', 'droppedReplies', 'delays', 'duplicates', 'garbledReplies'] as const
/** Each kind of fault befalls one request in so many. Sends are few, and matter most. */
const oneIn = { send: 10, other: 50 }
const longestDelayMs = 1500

/** None makes a well-formed lie: a wallet has to believe its node. */
const garblings: ((reply: string) => string)[] = [
  (reply) => reply.slice(0, reply.length / 2),
  (reply) => reply + reply,
  (reply) => reply.replaceAll('"0x', '"0\ufffd'),
  (reply) => reply.replaceAll('"result"', '"resu1t"').replaceAll('"error"', '"err0r"'),
  () => '<html>Bad gateway</html>',
  () => '',
]

/** A loopback server in front of the node and the bundler, which lasts as long as the running test. */
export async function startFaultyProxy(dice: Dice, tally: Tally): Promise<FaultyProxy> {
  const routes: { target: string; life: Life }[] = []
  const server = createServer(async (request, response) => {
    try {
      const { target, life } = routes[Number(request.url?.slice(1))] as (typeof routes)[number]
      await relay(await text(request), target, life, response)
    } catch {
      response.destroy()
    }
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => server.close().closeAllConnections())
  const { port } = server.address() as AddressInfo
  const proxy: FaultyProxy = {
    urlFor: (target, life) => `http://127.0.0.1:${port}/${routes.push({ target, life }) - 1}`,
    isFaulty: false,
  }
  return proxy

  async function relay(body: string, target: string, life: Life, response: ServerResponse): Promise<void> {
    const forward = async (): Promise<{ status: number; reply: string }> => {
      const answer = await fetch(target, { method: 'POST', headers: { 'content-type': 'application/json' }, body })
      return { status: answer.status, reply: await answer.text() }
    }
    await life.step()
    const odds = body.includes('eth_sendUserOperation') ? oneIn.send : oneIn.other
    const fault = proxy.isFaulty ? faults[dice(odds)] : undefined
    if (fault === 'droppedRequests') {
      tally[fault]++
      return void response.destroy()
    }
    if (fault === 'duplicates') {
      // The wallet hears only the second answer, by when the first copy may be waiting, bundled or mined.
      await forward()
      await sleep(dice(300))
    }
    const { status, reply } = await forward()
    if (fault === 'delays') await sleep(dice(longestDelayMs))
    await life.step()
    const sent = fault === 'garbledReplies' ? garblings[dice(garblings.length)]?.(reply) : reply
    if (fault && (fault !== 'garbledReplies' || sent !== reply)) tally[fault]++
    if (fault === 'droppedReplies') response.destroy()
    else response.writeHead(status).end(sent)
  }
}
