import { once } from 'node:events'
import { createServer, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { text } from 'node:stream/consumers'
import { onTestFinished } from 'vitest'

/** Sees each request first. It may answer in the node's place, by ending or destroying the response. */
export type Intercept = (request: { method: string; params: unknown[] }, response: ServerResponse) => unknown

/** The URL of a loopback server in front of a node, which lasts as long as the running test. */
export async function startNodeProxy(nodeUrl: string, intercept: Intercept): Promise<string> {
  const server = createServer(async (request, response) => {
    try {
      const body = await text(request)
      await intercept(JSON.parse(body), response)
      if (response.writableEnded || response.destroyed) return
      const reply = await fetch(nodeUrl, { method: 'POST', headers: { 'content-type': 'application/json' }, body })
      response.end(await reply.text())
    } catch {
      response.destroy()
    }
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => server.close().closeAllConnections())
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`
}
