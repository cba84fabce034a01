import { JsonRpcProvider, type Subscriber, type Subscription } from 'ethers'

/** An ethers provider that suits a node which mines at once as well as one that does not. */
export class NodeProvider extends JsonRpcProvider {
  readonly #receiptIntervalMs: number

  constructor(url: string, chainId: number, { receiptIntervalMs = 20 } = {}) {
    // With its cache, ethers gives two transactions in quick succession the same nonce.
    super(url, chainId, { staticNetwork: true, cacheTimeout: -1, batchMaxCount: 1, pollingInterval: receiptIntervalMs })
    this.#receiptIntervalMs = receiptIntervalMs
  }

  // Ethers looks for a receipt only on a new block, and so waits for ever if it misses the last one.
  override _getSubscriber(subscription: Subscription): Subscriber {
    if (subscription.type !== 'transaction') return super._getSubscriber(subscription)
    let timer: NodeJS.Timeout | undefined
    const poll = async (): Promise<void> => {
      const receipt = await this.getTransactionReceipt(subscription.hash).catch(() => null)
      if (receipt) await this.emit(subscription.hash, receipt)
      timer?.refresh()
    }
    const start = (): void => {
      timer ??= setTimeout(poll, this.#receiptIntervalMs)
    }
    const stop = (): void => {
      clearTimeout(timer)
      timer = undefined
    }
    return { start, stop, pause: stop, resume: start }
  }
}
