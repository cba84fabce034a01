import { signal } from '@preact/signals'
import type { VNode } from 'preact'
import { useMemo } from 'preact/hooks'
import { Field } from '../parts/Field.tsx'
import { FormScreen } from '../parts/FormScreen.tsx'

interface BackupCheckProps {
  phrase: string
  action: string
  onPassed(): unknown
  onBack(): void
}

/** Asks for one word from each third of the phrase. */
export function BackupCheck({ phrase, action, onPassed, onBack }: BackupCheckProps): VNode {
  const questions = useMemo(() => {
    const words = phrase.split(' ')
    const third = words.length / 3
    return [0, 1, 2].map((part) => {
      const index = part * third + Math.floor(Math.random() * third)
      return { number: index + 1, word: words[index], answer: signal('') }
    })
  }, [phrase])

  function check(): unknown {
    const wrong = questions.find(({ word, answer }) => answer.value.trim().toLowerCase() !== word)
    if (wrong) throw new Error(`That is not word ${wrong.number}. Go back to see the phrase again.`)
    return onPassed()
  }

  return (
    <FormScreen title="Check your backup" action={action} submit={check} onBack={onBack}>
      <p class="muted">Type these three words from what you wrote down.</p>
      {questions.map(({ number, answer }, place) => (
        <Field key={number} label={`Word ${number}`} kind="word" value={answer} focus={place === 0} />
      ))}
    </FormScreen>
  )
}
