import { createContext } from 'preact'
import { useContext } from 'preact/hooks'
import { formatBalance } from '../../../../sdk/ui/parts/text.ts'
import type { Answer } from './api.ts'

export const ServiceContext = createContext(undefined as never as Answer<'service'>)

/** `coins` writes wei with the coin's symbol. */
export function useService(): Answer<'service'> & { coins(wei: string | bigint): string } {
  const service = useContext(ServiceContext)
  return { ...service, coins: (wei) => `${formatBalance(BigInt(wei))} ${service.currency}` }
}
