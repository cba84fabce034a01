import { useSignal } from '@preact/signals'
import { useEffect } from 'preact/hooks'
import type { Standing } from '../../wallet/index.ts'

/** Until the standing's recovery can be finished, counted down each second. */
export function useSecondsLeft({ status, readAt }: Standing): number {
  const now = useSignal(Date.now())
  useEffect(() => {
    const ticks = setInterval(() => {
      now.value = Date.now()
    }, 1000)
    return () => clearInterval(ticks)
  }, [])

  // A quiet chain's latest block lags behind the clock, and a test chain's may be far ahead of it.
  const chainTime = Math.max((status?.time ?? 0) + Math.max(0, now.value - readAt) / 1000, now.value / 1000)
  // EntryPoint v0.8 takes a finish only after that second.
  return Math.max(0, Math.ceil((status?.recovery?.readyAt ?? 0) + 1 - chainTime))
}
