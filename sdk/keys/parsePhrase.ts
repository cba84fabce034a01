import { validateMnemonic } from '@scure/bip39'
import { wordlist } from '@scure/bip39/wordlists/english.js'

/** The text is not a phrase. The message may quote one mistyped word: show it to the user, and never log it. */
export class PhraseError extends Error {
  override readonly name = 'PhraseError'
}

const maxCharacters = 2000
const wordCounts = [12, 15, 18, 21, 24]
/** BIP-39 words differ within their first four letters, and metal backups keep only those. */
const stemLength = 4

/**
 * Reads a phrase as people type or paste it, and returns its lower-case words with one space between them.
 * @throws {PhraseError}
 */
export function parsePhrase(text: string): string {
  if (text.length > maxCharacters) throw new PhraseError('This text is too long to be a recovery phrase.')
  if (/^(0x)?[0-9a-f]{64}$/i.test(text.trim())) {
    throw new PhraseError('This is a private key. Enter a recovery phrase of 12 to 24 words.')
  }

  const words = expandStems(readWords(text))
  for (const [index, word] of words.entries()) {
    if (!wordlist.includes(word)) throw unknownWord(word, index + 1)
  }
  if (!wordCounts.includes(words.length)) {
    throw new PhraseError(`A recovery phrase has 12, 15, 18, 21 or 24 words; this has ${words.length}.`)
  }
  const phrase = words.join(' ')
  if (!validateMnemonic(phrase, wordlist)) {
    throw new PhraseError(
      'Every word is in the word list, but one is wrong or out of order. Check them against your backup.',
    )
  }
  return phrase
}

function readWords(text: string): string[] {
  // Accents and soft hyphens sit inside a word; all else that is not a letter separates words.
  const plain = text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\p{M}\u00ad]/gu, '')
  const entries = Array.from(plain.matchAll(/(?:(\d+)[^\p{L}\d]*)?(\p{L}+)/gu), ([, number, word]) => ({
    number: Number(number),
    word: word as string,
  }))
  // A phrase printed in columns is pasted row by row (1, 7, 2, 8…), so complete numbering decides the order.
  const byNumber = entries.toSorted((a, b) => a.number - b.number)
  const isNumbered = byNumber.every(({ number }, index) => number === index + 1)
  return (isNumbered ? byNumber : entries).map(({ word }) => word)
}

function expandStems(words: string[]): string[] {
  // Among whole words, a short one is more likely a typing mistake than a stem.
  if (words.some((word) => word.length > stemLength)) return words
  return words.map((stem) => wordlist.find((word) => word.slice(0, stemLength) === stem) ?? stem)
}

function unknownWord(word: string, position: number): PhraseError {
  const shown = word.length > 16 ? `${word.slice(0, 16)}…` : word
  const likely =
    wordlist.find((known) => known.slice(0, stemLength) === word.slice(0, stemLength)) ??
    wordlist.find((known) => isOneSlipApart(known, word))
  return new PhraseError(
    `Word ${position}, "${shown}", is not in the word list.${likely ? ` Did you mean "${likely}"?` : ''}`,
  )
}

/** Whether one letter was changed, added, dropped, or swapped with the next. */
function isOneSlipApart(a: string, b: string): boolean {
  let at = 0
  while (at < a.length && a[at] === b[at]) at++
  const sameAfter = (skipA: number, skipB: number): boolean => a.slice(at + skipA) === b.slice(at + skipB)
  const swapped = a[at] === b[at + 1] && a[at + 1] === b[at] && sameAfter(2, 2)
  return sameAfter(1, 1) || sameAfter(1, 0) || sameAfter(0, 1) || swapped
}
