import { useEffect, useState } from 'preact/hooks'
import { repeatWhileSeen } from './repeatWhileSeen.ts'

export interface Reading<Value> {
  value?: Value
  error?: string
  /** While this is set, `value` and `error` are missing or those of an earlier revision. */
  stale: boolean
}

type Outcome<Value> = Omit<Reading<Value>, 'stale'>

interface ReadingOptions<Value> {
  /** Names what is read. Another subject's value is never shown. */
  subject?: string
  /** When it changes, the value is read again, and the last one stays meanwhile. */
  revision?: string
  /** How long the subject and the revision must stand before they are read. */
  delayMs?: number
  /** When to read again unasked, if at all. A failure that will be retried leaves the last value in place. */
  againMs?(outcome: Outcome<Value>): number | undefined
}

/** What `read` gives. Without `read`, nothing is asked and the last value stays. */
export function useReading<Value>(
  read: (() => Promise<Value>) | undefined,
  { subject = '', revision, delayMs, againMs }: ReadingOptions<Value> = {},
): Reading<Value> {
  const [latest, setLatest] = useState<Outcome<Value> & { subject?: string; revision?: string }>({})

  useEffect(() => {
    if (!read) return
    return repeatWhileSeen(async (isWanted) => {
      const outcome: Outcome<Value> = await read().then(
        (value) => ({ value }),
        ({ message }: Error) => ({ error: message }),
      )
      if (!isWanted()) return undefined
      const waitMs = againMs?.(outcome)
      setLatest((last) => {
        const kept = waitMs !== undefined && last.subject === subject ? last.value : undefined
        return { value: kept, ...outcome, subject, revision }
      })
      return waitMs
    }, delayMs)
  }, [subject, revision, read === undefined])

  if (latest.subject !== subject) return { stale: true }
  return { value: latest.value, error: latest.error, stale: latest.revision !== revision }
}
