import { randomUUID } from 'node:crypto'
import { setTimeout as sleep } from 'node:timers/promises'
import type { Address, Network } from '../../sdk/chain/index.ts'
import { indexedDbStore } from '../../sdk/wallet/index.ts'
import { fundedEngine, newEngine, password } from '../engine.ts'
import type { FaultyProxy } from './faultyProxy.ts'
import { Life } from './Life.ts'
import type { Tally } from './tally.ts'

/** One wei to an address of its own, whose balance therefore says how often it has landed. */
export interface Payment {
  to: Address
  isRejected: boolean
  /** The wallet is killed that many steps after the dapp asks, or after the user approves. */
  kill?: { from: 'request' | 'approval'; steps: number }
  /** What the dapp was told. */
  answer?: { isConfirmed: boolean; text: string }
}

interface Surroundings {
  network: Network
  proxy: FaultyProxy
  tally: Tally
}

/** As often as a wallet's page looks at the chain. */
const pagePollMs = 8000
const retryMs = 1000

/** A person with one account, who pays through a dapp and opens the wallet again whenever it is killed. */
export class User {
  readonly #surroundings: Surroundings
  readonly #database = randomUUID()
  #life = new Life()
  #wallet!: Awaited<ReturnType<typeof newEngine>>
  #polledAt = Date.now()
  #retryAt = 0

  constructor(surroundings: Surroundings) {
    this.#surroundings = surroundings
  }

  /** What the wallet lists, newest first. */
  get activity() {
    return this.#wallet.state.value.activity ?? []
  }

  async createWallet(): Promise<void> {
    const wallet = await fundedEngine(this.#engineOptions())
    wallet.page.leave()
    this.#wallet = wallet
  }

  /** After a kill the request is handed over again under the same token, as the extension does. */
  async pay(payment: Payment): Promise<void> {
    const { to, kill } = payment
    if (kill?.from === 'request') this.#life.endAfter(kill.steps)
    while (!payment.answer) {
      const life = this.#life
      const page = this.#wallet.dapp()
      page.request('eth_sendTransaction', [{ to, value: '0x1' }], to).then(
        (hash) => life.isOver || Object.assign(payment, { answer: { isConfirmed: true, text: hash } }),
        (error) => life.isOver || Object.assign(payment, { answer: { isConfirmed: false, text: error.message } }),
      )
      while (!payment.answer && !life.isOver) {
        this.#answerReview(payment)
        await this.idle()
      }
      page.leave()
    }
  }

  /** A moment with the wallet's page open. */
  async idle(): Promise<void> {
    await sleep(50)
    if (this.#life.isOver) await this.#reopen()
    if (Date.now() - this.#polledAt < pagePollMs) return
    this.#polledAt = Date.now()
    this.#wallet.commands.noteUserActivity().catch(() => {})
    this.#wallet.commands.checkAccounts().catch(() => {})
  }

  /** Calls off any kill that is due, and brings the wallet up to date. Says whether nothing is pending. */
  async isSettled(): Promise<boolean> {
    this.#life.spare()
    await this.idle()
    await this.#wallet.commands.checkAccounts()
    return this.activity.every(({ outcome }) => outcome.state !== 'pending')
  }

  leave(): void {
    this.#life.end()
  }

  /** For the report of a run that is stuck. */
  describe(): unknown {
    const near = this.activity.filter(
      (_, place) =>
        place < 3 ||
        this.activity.slice(Math.max(0, place - 2), place + 1).some(({ outcome }) => outcome.state !== 'confirmed'),
    )
    const price = this.#wallet.state.value.approvals[0]?.price
    return { review: price?.reason ?? price?.state, near: near.map(({ nonce, outcome }) => ({ nonce, ...outcome })) }
  }

  #answerReview(payment: Payment): void {
    const { commands, state } = this.#wallet
    const [review] = state.value.approvals
    if (this.#life.isOver || review?.type !== 'operation') return
    if (review.price.state === 'blocked' && Date.now() > this.#retryAt) {
      this.#retryAt = Date.now() + retryMs
      void commands.retry({})
    }
    if (review.price.state !== 'ready') return
    if (payment.isRejected) {
      this.#surroundings.tally.rejections++
      return void commands.reject(review.id)
    }
    if (payment.kill?.from === 'approval') this.#life.endAfter(payment.kill.steps)
    payment.kill = undefined
    // A review that has changed meanwhile is answered at the next look.
    commands.approve(review.id, {}).catch(() => {})
  }

  async #reopen(): Promise<void> {
    this.#surroundings.tally.kills++
    this.#life = new Life()
    this.#wallet = await newEngine(this.#engineOptions())
    await this.#wallet.commands.unlock(password)
  }

  #engineOptions() {
    const { network, proxy } = this.#surroundings
    const nodeUrl = proxy.urlFor(network.nodeUrl, this.#life)
    const bundlerUrl = proxy.urlFor(network.bundlerUrl, this.#life)
    const { chainId, name, currency, faucet } = network
    const networks = [{ chainId, name, currency, faucet, nodeUrl, bundlerUrl }]
    return { networks, database: this.#database, store: this.#life.guard(indexedDbStore(this.#database)) }
  }
}
