import { useSignal } from '@preact/signals'
import { errorCodes } from '../../protocol/index.ts'

export interface Task {
  busy: boolean
  /** Why the last run failed. */
  error: string | undefined
  /** Runs `work` unless a run is under way. Never rejects. */
  run(work: () => unknown): Promise<void>
}

/** Something that the user starts, waits for and may see fail. */
export function useTask(): Task {
  const busy = useSignal(false)
  const error = useSignal<string | undefined>(undefined)
  return {
    busy: busy.value,
    error: error.value,
    async run(work) {
      if (busy.value) return
      busy.value = true
      error.value = undefined
      try {
        await work()
      } catch (failure) {
        // A user who has just pressed Reject needs no telling.
        if ((failure as { code?: number }).code !== errorCodes.rejected) error.value = (failure as Error).message
      } finally {
        busy.value = false
      }
    },
  }
}
