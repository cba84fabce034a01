import type { VNode } from 'preact'

export function PhraseWords({ phrase }: { phrase: string }): VNode {
  // A browser's translator would send the words to its maker, and show wrong ones.
  return (
    <ol class="phrase" aria-label="Your words" translate={false}>
      {phrase.split(' ').map((word, index) => (
        <li key={index}>{word}</li>
      ))}
    </ol>
  )
}
