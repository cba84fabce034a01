import { startTestDevnet, type TestDevnet } from './devnet.ts'

export const day = 86_400

export type PastDevnet = TestDevnet & {
  /** Mines a block that many seconds after the latest, and resolves with its time. */
  pass(seconds: number): Promise<number>
}

/** A devnet five years back. Alto checks `validAfter` against its own clock, so delays must run out before today. */
export async function startPastDevnet(options: Parameters<typeof startTestDevnet>[0] = {}): Promise<PastDevnet> {
  const start = Math.floor(Date.now() / 1000) - 5 * 365 * day
  const devnet = await startTestDevnet({ ...options, args: ['--timestamp', String(start)] })
  const { provider } = devnet.signer
  return {
    ...devnet,
    async pass(seconds) {
      const time = Number((await provider.send('eth_getBlockByNumber', ['latest', false])).timestamp) + seconds
      await provider.send('evm_mine', [time])
      return time
    },
  }
}
