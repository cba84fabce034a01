import { useSignal } from '@preact/signals'
import { useEffect } from 'preact/hooks'

const armingMs = 700
const focusPollMs = 100

/**
 * Whether the user has had a moment to see `subject`. A page chooses when its request appears, and could time
 * it under a click meant for something else, or uncover it by closing a window between the two of a double click.
 */
export function useArmed(subject: string): boolean {
  const armedFor = useSignal<string | undefined>(undefined)

  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined
    function rearm(): void {
      armedFor.value = undefined
      clearTimeout(timer)
      timer = setTimeout(() => {
        armedFor.value = subject
      }, armingMs)
    }

    // `focus` also fires on coming from the host's own frame, where the request was in view all along.
    let hadFocus = document.hasFocus()
    function noticeFocus(): void {
      if (!hadFocus && document.hasFocus()) rearm()
      hadFocus = document.hasFocus()
    }

    const listening = new AbortController()
    const poll = setInterval(noticeFocus, focusPollMs)
    window.addEventListener('focus', noticeFocus, listening)
    document.addEventListener('visibilitychange', rearm, listening)
    rearm()
    return () => {
      clearTimeout(timer)
      clearInterval(poll)
      listening.abort()
    }
  }, [subject])

  return armedFor.value === subject
}
