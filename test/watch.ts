import { once } from 'node:events'
import { createServer, type IncomingHttpHeaders } from 'node:http'
import type { AddressInfo } from 'node:net'
import { text } from 'node:stream/consumers'
import { getAddress, hexlify, randomBytes, toQuantity } from 'ethers'
import { expect, onTestFinished, vi } from 'vitest'
import { accountAddress, accountContract, factoryAddress, factoryContract } from '../sdk/account/index.ts'
import type { TestNode } from './devnetNode.ts'

const randomAddress = () => getAddress(hexlify(randomBytes(20))) as `0x${string}`

export const eventually = (check: () => unknown) => vi.waitFor(check, { timeout: 30_000, interval: 10 })

/** A loopback webhook that answers with `status`, or never if that is 0. `messages` are those that it accepted. */
export async function startWebhook() {
  const requests: { path?: string; headers: IncomingHttpHeaders; body: string }[] = []
  const messages: Record<string, unknown>[] = []
  const server = createServer(async (request, response) => {
    const body = await text(request).catch(() => '')
    if (!body) return
    requests.push({ path: request.url, headers: request.headers, body })
    if (webhook.status === 200) messages.push(JSON.parse(body))
    if (webhook.status) response.writeHead(webhook.status, { location: '/elsewhere' }).end()
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => server.close().closeAllConnections())
  const webhook = {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/secret-path`,
    status: 200,
    requests,
    messages,
    /** Waits until exactly these types have come, in this order. */
    async received(...types: string[]) {
      await eventually(() => expect(messages.length).toBeGreaterThanOrEqual(types.length))
      expect(messages.map(({ type }) => type)).toEqual(types)
      return messages
    },
  }
  return webhook
}

/** An undeployed account and its keys, on an anvil that has the factory and runs with `--auto-impersonate`. */
export async function plannedAccount({ signer: { provider } }: TestNode) {
  const [owner, slow, quick, heir] = [randomAddress(), randomAddress(), randomAddress(), randomAddress()]
  for (const key of [owner, slow, quick]) await provider.send('anvil_setBalance', [key, toQuantity(10n ** 20n)])
  const address = accountAddress({ factory: factoryAddress, firstOwner: owner, index: 0n })
  const send = (from: string, to: string, data: string) =>
    provider.send('eth_sendTransactionSync', [{ from, to, data }])
  const call = (from: string, name: string, ...args: unknown[]) =>
    send(from, address, accountContract.encodeCall(name as never, args as never))
  /** Creates it with two recoverers, in three blocks. */
  async function create() {
    await send(owner, factoryAddress, factoryContract.encodeCall('createAccount', [owner, 0n]))
    await call(owner, 'setRecoverer', slow, 30 * 86_400, 10n ** 15n)
    await call(owner, 'setRecoverer', quick, 0, 0n)
  }
  return { address, owner, slow, quick, heir, call, create }
}
