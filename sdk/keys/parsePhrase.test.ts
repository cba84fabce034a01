import { entropyToMnemonic } from '@scure/bip39'
import { wordlist } from '@scure/bip39/wordlists/english.js'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { parsePhrase } from './parsePhrase.ts'

const phrase = 'legal winner thank year wave sausage worth useful legal winner thank yellow'
const words = phrase.split(' ')

test.each(
  Object.entries({
    capitals: phrase.toUpperCase(),
    'Turkish capitals': phrase.toLocaleUpperCase('tr'),
    'line breaks': `\r\n${words.join('\r\n')}\n`,
    'a byte-order mark and odd spaces': `\ufeff ${words.join('\u00a0\t\u200b')}\u3000`,
    'soft hyphens': phrase.replace('sausage', 'sau\u00adsage'),
    'full-width letters': phrase.replace('legal', 'ｌｅｇａｌ'),
    'commas and quotes': JSON.stringify(words),
    numbering: words.map((word, index) => `${index + 1}) ${word}`).join(' '),
    'numbers glued on': words.map((word, index) => `${index + 1}${word}`).join(''),
    'numbers on lines of their own': words.map((word, index) => `${index + 1}.\n${word}`).join('\n'),
    'numbering from zero': words.map((word, index) => `${index}: ${word}`).join(' '),
    'two numbered columns': [0, 1, 2, 3, 4, 5]
      .map((row) => `${row + 1}. ${words[row]}\t${row + 7}. ${words[row + 6]}`)
      .join('\n'),
    'four letters of each word': words.map((word) => word.slice(0, 4)).join(' '),
  }),
)('a phrase with %s reads the same', (_, text) => {
  expect(parsePhrase(text)).toBe(phrase)
})

test('any phrase survives any mix of case and separators', () => {
  const entropy = fc
    .constantFrom(16, 20, 24, 28, 32)
    .chain((length) => fc.uint8Array({ minLength: length, maxLength: length }))
  const separator = fc.string({ unit: fc.constantFrom(...' \t\r\n,;.-\u00a0\u2003'), minLength: 1, maxLength: 4 })
  const property = fc.property(entropy, fc.infiniteStream(fc.tuple(separator, fc.boolean())), (bytes, styles) => {
    const clean = entropyToMnemonic(bytes, wordlist)
    const messy = clean.split(' ').map((word) => {
      const [gap, shout] = styles.next().value
      return gap + (shout ? word.toUpperCase() : word)
    })
    expect(parsePhrase(messy.join(''))).toBe(clean)
  })
  fc.assert(property, { seed: 1 })
})

test.each([
  [phrase.replace('sausage', 'sausagge'), 'Word 6, "sausagge", is not in the word list. Did you mean "sausage"?'],
  [phrase.replace('wave', 'qqqqq'), 'Word 5, "qqqqq", is not in the word list.'],
  [phrase.replace('winner', 'winn'), 'Word 2, "winn", is not in the word list. Did you mean "winner"?'],
  [words.slice(1).join(' '), 'A recovery phrase has 12, 15, 18, 21 or 24 words; this has 11.'],
  ['', 'A recovery phrase has 12, 15, 18, 21 or 24 words; this has 0.'],
  [
    phrase.replace('yellow', 'year'),
    'Every word is in the word list, but one is wrong or out of order. Check them against your backup.',
  ],
  [`0x${'ab'.repeat(32)}`, 'This is a private key. Enter a recovery phrase of 12 to 24 words.'],
  ['word '.repeat(1000), 'This text is too long to be a recovery phrase.'],
])('a mistake is named without quoting the phrase: %#', (text, message) => {
  expect(() => parsePhrase(text)).toThrow(expect.objectContaining({ name: 'PhraseError', message }))
})
