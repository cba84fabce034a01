import { useEffect, useState } from 'preact/hooks'
import type { ChartAnswer } from '../answers.ts'

/** The last answer is kept through a fault. */
type Feed = { answer?: ChartAnswer; fault?: string }

const intervalMs = 1500

export function useBlocks(): Feed {
  const [feed, setFeed] = useState<Feed>({})
  useEffect(() => {
    let asking = false
    async function refresh(): Promise<void> {
      if (asking) return
      asking = true
      const news = await ask().catch(() => ({ fault: 'The gas oracle does not answer.' }))
      setFeed(({ answer }) => ({ answer, ...news }))
      asking = false
    }
    void refresh()
    const timer = setInterval(() => document.hidden || refresh(), intervalMs)
    return () => clearInterval(timer)
  }, [])
  return feed
}

async function ask(): Promise<Feed> {
  const reply = await fetch('blocks', { signal: AbortSignal.timeout(5000) })
  const body = await reply.json()
  return reply.ok ? { answer: body } : { fault: body.error ?? `The gas oracle answered HTTP ${reply.status}.` }
}
