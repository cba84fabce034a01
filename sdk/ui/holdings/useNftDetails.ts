import type { Holding, MediaSources, NftDetails } from '../../wallet/index.ts'
import { useReading } from '../parts/useReading.ts'
import { useCommands, useShell } from '../shell.ts'
import { keepDetails, keptDetails } from './nftCache.ts'

export type Nft = Holding & { id: bigint }

/** Undefined while they load. They load anew when the user allows or forgets a source. */
export function useNftDetails({ chainId, address, id }: Nft, sources: MediaSources): NftDetails | undefined {
  const { readNftDetails } = useCommands()
  const { wallet } = useShell()
  const key = `${chainId} ${address} ${id} ${JSON.stringify(sources)}`

  async function read(): Promise<NftDetails> {
    const details = keptDetails(key) ?? (await readNftDetails(chainId, address, id))
    if (!details.fault) keepDetails(wallet, key, details)
    return details
  }
  const { value, error } = useReading(read, { subject: key })
  return error ? { fault: error } : (value ?? keptDetails(key))
}
