import { createHash } from 'node:crypto'
import { readdirSync, readFileSync, statSync } from 'node:fs'
import { join, sep } from 'node:path'
import { fileURLToPath } from 'node:url'
import { decode } from '../../sdk/wallet/storage/bigintJson.ts'

export const fixturesFolder = fileURLToPath(new URL('../fixtures', import.meta.url))

/** The secrets that every release's fixtures are made with. The phrase is BIP-39's first test vector. */
export const phrase = `${'abandon '.repeat(11)}about`
export const password = 'correct horse battery'

export const dappOrigin = 'https://dapp.example'
export const documentText = 'The parties agree.\n'

export interface Release {
  name: string
  path(file: string): string
  text(file: string): string
  /** JSON with bigints. */
  data(file: string): unknown
}

export function releaseOf(name: string): Release {
  const path = (file: string): string => join(fixturesFolder, name, file)
  const text = (file: string): string => readFileSync(path(file), 'utf8')
  return { name, path, text, data: (file) => decode(text(file)) }
}

export const releases: Release[] = readdirSync(fixturesFolder)
  .filter((name) => name.startsWith('release-'))
  .map(releaseOf)

/** Over the name and the bytes of every file. */
export function checksumOf({ path }: Release): string {
  const names = readdirSync(path('.'), { recursive: true, encoding: 'utf8' }).map((name) => name.replaceAll(sep, '/'))
  const hash = createHash('sha256')
  for (const name of names.filter((entry) => statSync(path(entry)).isFile()).sort()) {
    const bytes = readFileSync(path(name))
    hash.update(`${name} ${bytes.length}\n`).update(bytes)
  }
  return hash.digest('hex')
}
