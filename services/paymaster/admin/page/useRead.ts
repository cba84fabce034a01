import { useEffect, useState } from 'preact/hooks'
import type { ActionInput, ActionName } from '../actions.ts'
import { type Answer, changes, isLoggedIn, read } from './api.ts'

export interface Reading<Value> {
  /** Kept while it is read again, and if that fails. */
  value?: Value
  error?: string
}

const refreshMs = 15_000

/** Reads now, after each change, and every so often while the tab is seen. */
export function useRead<Name extends ActionName>(name: Name, input: ActionInput<Name>): Reading<Answer<Name>> {
  const question = JSON.stringify([name, input])
  const [held, hold] = useState<Reading<Answer<Name>> & { question?: string }>({})
  const [changeCount, mayRead] = [changes.value, isLoggedIn.value]
  useEffect(() => {
    if (!mayRead) return
    let isWanted = true
    const load = (isIdle: boolean): void =>
      void read(name, input, isIdle).then(
        (value) => isWanted && hold({ question, value }),
        ({ message: error }) =>
          isWanted && hold((last) => ({ question, error, value: last.question === question ? last.value : undefined })),
      )
    load(false)
    const timer = setInterval(() => document.hidden || load(true), refreshMs)
    return () => {
      isWanted = false
      clearInterval(timer)
    }
  }, [question, changeCount, mayRead])
  return held.question === question ? held : {}
}
