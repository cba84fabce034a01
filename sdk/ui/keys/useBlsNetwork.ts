import type { Network } from '../../chain/index.ts'
import { useReading } from '../parts/useReading.ts'
import { useShell } from '../shell.ts'

/** The selected network, or a new wallet's first, once it is known that a BLS key can sign there. */
export function useBlsNetwork(isWanted = false): Network | undefined {
  const { wallet, config } = useShell()
  const state = wallet.state.value
  const network = state.status === 'unlocked' ? state.network : config.networks[0]
  const chainId = isWanted ? network?.chainId : undefined
  const { value: canSign } = useReading(async () => chainId !== undefined && wallet.commands.canUseBls(chainId), {
    subject: `${chainId}`,
  })
  return canSign ? network : undefined
}
