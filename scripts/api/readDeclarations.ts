// TypeScript 7 has no stable compiler API. What it emits is regular: a statement begins a line, and its rest is indented.
import { readFileSync } from 'node:fs'
import { dirname, resolve } from 'node:path'

/** A name as a file exports it. */
export type Reference = { file: string; name: string }

export interface Declarations {
  /** By local name. Overloads, and a type with a value of its name, are joined. */
  own: Map<string, string>
  /** By local name. Those of other packages are left out. */
  imported: Map<string, Reference>
  /** By exported name: a local name, or another file's export. */
  exported: Map<string, string | Reference>
  /** The files whose exports are all passed on. */
  passedOn: string[]
}

const declaration = /^(export )?(?:declare )?(?:abstract )?(?:const|let|function|class|interface|type|enum) ([\w$]+)/
const namedList = /^(import|export) (?:type )?\{([^}]*)\}(?: from ['"](.+)['"])?;$/

export function declarationFile(from: string, specifier: string): string {
  return resolve(dirname(from), specifier.replace(/\.[jt]s$/, '.d.ts'))
}

/** @throws On a statement that it does not know, so that no export goes unrecorded. */
export function readDeclarations(file: string): Declarations {
  const found: Declarations = { own: new Map(), imported: new Map(), exported: new Map(), passedOn: [] }
  const text = readFileSync(file, 'utf8')
    .replace(/\/\*\*[\s\S]*?\*\//g, '')
    .replace(/^\s*(\/\/.*)?\n|[ \t\r]+$/gm, '')
  for (const statement of text.trim().split(/\n(?=(?:import|export|declare|interface|type) )/)) {
    const [, isExported, name] = declaration.exec(statement) ?? []
    const [, keyword, list = '', specifier] = namedList.exec(statement) ?? []
    const [, everythingFrom] = /^export \* from ['"](.+)['"];$/.exec(statement) ?? []
    if (name) {
      const bare = statement.replace(/^(export )?(declare )?/, '')
      found.own.set(name, found.own.has(name) ? `${found.own.get(name)}\n${bare}` : bare)
      if (isExported) found.exported.set(name, name)
    } else if (keyword) {
      if (keyword === 'import' && !specifier?.startsWith('.')) continue
      for (const [, theirs = '', ours = theirs] of list.matchAll(/(?:type )?([\w$]+)(?: as ([\w$]+))?/g)) {
        const source = specifier && { file: declarationFile(file, specifier), name: theirs }
        if (keyword === 'export') found.exported.set(ours, source || theirs)
        else if (source) found.imported.set(ours, source)
      }
    } else if (everythingFrom) found.passedOn.push(declarationFile(file, everythingFrom))
    else if (!statement.startsWith('import '))
      throw new Error(`${file} has a statement of an unknown kind: ${statement}`)
  }
  return found
}
