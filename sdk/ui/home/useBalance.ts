import { useSignal } from '@preact/signals'
import { useEffect } from 'preact/hooks'
import type { Address } from '../../chain/index.ts'
import { useCommands } from '../commands.ts'

const pollMs = 5000

export interface Balance {
  wei?: bigint
  error?: string
  refresh(): Promise<void>
}

/** Read while the screen is in view, and at once when `cause` changes. */
export function useBalance(account: Address, chainId: number, cause: unknown): Balance {
  const { getBalance } = useCommands()
  const subject = `${chainId} ${account}`
  // By subject, so that a slow answer for another account is never shown as this one's.
  const readings = useSignal<Record<string, Omit<Balance, 'refresh'>>>({})

  async function refresh(): Promise<void> {
    const reading = await getBalance(account, chainId).then(
      (wei) => ({ wei }),
      (error: Error) => ({ error: error.message }),
    )
    readings.value = { ...readings.value, [subject]: reading }
  }

  useEffect(() => {
    void refresh()
    const poll = setInterval(() => document.hidden || refresh(), pollMs)
    return () => clearInterval(poll)
  }, [subject, cause])

  return { ...readings.value[subject], refresh }
}
