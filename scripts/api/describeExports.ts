import { createHash } from 'node:crypto'
import { remembered } from '../../sdk/chain/remembered.ts'
import { declarationFile, type Reference, readDeclarations } from './readDeclarations.ts'

const read = remembered(readDeclarations)

/**
 * A section for each subpath, and one for what their signatures name without exporting it. No file's name shows, so
 * moving code changes nothing.
 * @param entries The declaration file of each subpath.
 */
export function describeExports(entries: Record<string, string>): Record<string, string[]> {
  const sections: Record<string, string[]> = {}
  const reached = new Map<string, Reference>()
  const subpathOf = new Map<string, string>()
  const keyOf = ({ file, name }: Reference): string => `${file} ${name}`

  for (const [subpath, file] of Object.entries(entries)) {
    sections[subpath] = exportsOf(file)
      .sort()
      .map((name) => {
        const origin = findExport({ file, name })
        if (!origin) throw new Error(`${subpath} exports ${name}, which has no declaration.`)
        const first = subpathOf.get(keyOf(origin))
        if (first) return `${name}, as in ${first}`
        subpathOf.set(keyOf(origin), subpath)
        reached.set(keyOf(origin), origin)
        return name === origin.name ? signatureOf(origin) : `${name} = ${signatureOf(origin)}`
      })
  }
  // A map's iterator also visits what is added on the way.
  for (const origin of reached.values()) for (const used of usedBy(origin)) reached.set(keyOf(used), used)
  const unexported = [...reached.values()].filter((origin) => !subpathOf.has(keyOf(origin)))
  return { ...sections, 'Named by those signatures, and not exported': unexported.map(signatureOf).sort() }
}

function exportsOf(file: string): string[] {
  return [...read(file).exported.keys(), ...read(file).passedOn.flatMap(exportsOf)]
}

function findExport({ file, name }: Reference): Reference | undefined {
  const { exported, passedOn } = read(file)
  const source = exported.get(name)
  if (source) return typeof source === 'string' ? findLocal(file, source) : findExport(source)
  return passedOn.map((other) => findExport({ file: other, name })).find(Boolean)
}

function findLocal(file: string, name: string): Reference | undefined {
  const { own, imported } = read(file)
  const source = imported.get(name)
  return own.has(name) ? { file, name } : source && findExport(source)
}

const inlineImport = /import\("(\.[^"]+)"\)\.([\w$]+)/g

function usedBy({ file, name }: Reference): Reference[] {
  const text = read(file).own.get(name) ?? ''
  // A value can be named in a type only after `typeof`, and our types begin with a capital.
  const names = text.replace(/"[^"]*"|'[^']*'/g, '').matchAll(/typeof ([\w$]+)|\b([A-Z][\w$]*)/g)
  return [
    ...[...names].map(([, value, type = '']) => findLocal(file, value ?? type)),
    ...[...text.matchAll(inlineImport)].map(([, from = '', used = '']) =>
      findExport({ file: declarationFile(file, from), name: used }),
    ),
  ].filter((used) => used !== undefined)
}

function signatureOf({ file, name }: Reference): string {
  const text = (read(file).own.get(name) ?? '').replace(inlineImport, '$2')
  if (!text.includes('readonly stateMutability:')) return text
  // An ABI takes hundreds of lines, and cannot change while its contract's address is pinned.
  return `${text.split('readonly [')[0]}… an ABI whose hash begins ${createHash('sha256').update(text).digest('hex').slice(0, 16)}`
}
