// An engine whose network has a paymaster, and the steps of choosing a way to pay.
import { vi } from 'vitest'
import { isSameWay } from '../sdk/wallet/index.ts'
import { connectedEngine } from './engine.ts'

const patience = { timeout: 30_000, interval: 10 }

export async function payingEngine(network, paymaster, options) {
  const wallet = await connectedEngine({ networks: [{ ...network, paymaster }], ...options })
  const payer = { account: wallet.account, chainId: network.chainId }
  const first = () => wallet.state.value.approvals[0]
  const entry = (id) => wallet.state.value.activity.find((line) => id === undefined || line.id === id)

  /** The first review, once every way has its price or its reason. */
  const priced = () =>
    vi.waitUntil(() => {
      const shown = first()
      const isDone = shown?.price && !['preparing', 'waiting'].includes(shown.price.state) && !shown.findingWays
      return isDone && shown.ways.every(({ state }) => state !== 'checking') && shown
    }, patience)
  async function choose(way) {
    await wallet.approval()
    await wallet.commands.retry({ way })
    return wallet.approval()
  }
  const landed = (id) => vi.waitUntil(() => entry(id) && entry(id).outcome.state !== 'pending' && entry(id), patience)

  return {
    ...wallet,
    payer,
    first,
    priced,
    choose,
    landed,
    offerOf: ({ ways }, way) => ways.find((offer) => isSameWay(offer.way, way)),
    /** Approves what `asking` asks for in that way, and gives its review and its entry once it has landed. */
    async pay(asking, way) {
      const review = await choose(way)
      if (review.price.state !== 'ready') throw new Error(review.price.reason)
      await wallet.approve()
      const id = await asking
      return { review, line: await landed(typeof id === 'string' ? id : undefined) }
    },
    sendCalls: (calls, capabilities) =>
      wallet.page.request('wallet_sendCalls', [
        { version: '2.0.0', chainId: `0x${network.chainId.toString(16)}`, calls, capabilities },
      ]),
  }
}
