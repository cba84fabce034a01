import { Wallet } from 'ethers'
import { vi } from 'vitest'
import { fundedEngine } from './engine.ts'
import { startNodeProxy } from './nodeProxy.ts'

export const payment = () => ({ to: Wallet.createRandom().address, value: '0x1' })
export const states = (wallet) => wallet.state.value.activity.map(({ outcome }) => outcome.state)
export const until = (look) => vi.waitUntil(look, { timeout: 40_000, interval: 20 })
export const refuse = (response, code, message) => response.end(JSON.stringify({ error: { code, message } }))

/** A wallet behind proxies. `sent` lists the operations that it offers; `wire.bundler` and `wire.node` may interfere. */
export async function wiredEngine(devnet, { deployed = true } = {}) {
  const wire = {}
  const sent = []
  const bundlerUrl = await startNodeProxy(devnet.bundlerUrl, (request, response) => {
    if (request.method === 'eth_sendUserOperation') sent.push(request.params[0])
    return wire.bundler?.(request, response)
  })
  const nodeUrl = await startNodeProxy(devnet.nodeUrl, (request, response) => wire.node?.(request, response))
  const wallet = await fundedEngine({ networks: [{ ...devnet.network, nodeUrl, bundlerUrl }] })
  if (deployed) await Promise.all([wallet.send(payment()), wallet.approve()])
  sent.length = 0
  return { ...wallet, wire, sent, signed: () => new Set(sent.map(({ signature }) => signature)).size }
}
