import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'

const pages = readdirSync(import.meta.dirname, { recursive: true }).filter((name) => name.endsWith('.md'))
const manual = pages.map((name) => readFileSync(join(import.meta.dirname, name), 'utf8')).join('\n')
const codeWords = new Set(manual.match(/```.*?```|`[^`]*`/gs).flatMap((code) => code.match(/\w+/g) ?? []))

test.each(['protocol', 'client', 'provider', 'chain', 'keys', 'keys/bls', 'userop', 'account', 'as2'])(
  'the manual names each function, class and constant of sparekey/%s',
  async (subpath) => {
    const names = Object.keys(await import(join(import.meta.dirname, '../sdk', subpath, 'index.ts')))
    expect(names.filter((name) => !codeWords.has(name))).toEqual([])
  },
)
