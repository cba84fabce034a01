import { useEffect, useState } from 'preact/hooks'
import type { Holdings, UnlockedState } from '../../wallet/index.ts'
import { repeatWhileSeen } from '../parts/repeatWhileSeen.ts'
import { useCommands } from '../shell.ts'

interface Latest {
  holdings?: Holdings
  /** False while `holdings` are only those that were saved. */
  isFresh?: boolean
  /** Why the latest reading failed. */
  error?: string
}

export interface HoldingsView extends Latest {
  /** The same until there is a reason to read again at once. */
  cause: string
  refresh(): void
}

const refreshMs = 12_000

/** The selected account's holdings: first as saved, then from the node, and again after each of its operations. */
export function useHoldings({ selected, network, activity, assets }: UnlockedState): HoldingsView {
  const { savedHoldings, readHoldings } = useCommands()
  const [reading, setReading] = useState<Latest & { of?: string }>({})
  const [round, setRound] = useState(0)
  const of = `${network.chainId} ${selected.address}`
  const landed = activity.filter(({ outcome }) => outcome.state === 'confirmed')
  const cause = [of, network.nodeUrl, landed.length, landed[0]?.id, assets.length, round].join()

  useEffect(
    () =>
      repeatWhileSeen(async (isWanted) => {
        const show = (change: (old: Latest) => Latest): void => {
          if (isWanted()) setReading((old) => ({ ...change(old.of === of ? old : {}), of }))
        }
        const saved = await savedHoldings(selected.address, network.chainId).catch(() => undefined)
        show((old) => ({ ...old, holdings: saved?.readAt === undefined && old.isFresh ? old.holdings : saved }))
        await readHoldings(selected.address, network.chainId).then(
          (holdings) => show(() => ({ holdings, isFresh: true })),
          ({ message }) => show(({ holdings }) => ({ holdings, error: message })),
        )
        return refreshMs
      }),
    [cause],
  )
  return { ...(reading.of === of && reading), cause, refresh: () => setRound((last) => last + 1) }
}

/** The later of two readings: the account's standing has one too. */
export function coinBalance({ standing }: UnlockedState, { holdings }: HoldingsView): bigint | undefined {
  return standing.readAt > (holdings?.readAt ?? 0) ? standing.status?.balance : holdings?.coin
}
