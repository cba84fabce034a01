// Type-checks the manual's code samples. docs/samples.d.ts declares the names that they take as given.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { tool } from './commands.ts'
import { check, type Step } from './step.ts'

const folder = '.cache/samples'

export const compileSamples: Step = check(() => {
  rmSync(folder, { recursive: true, force: true })
  const manual = readdirSync('docs', { recursive: true, encoding: 'utf8' }).map((name) => join('docs', name))
  const pages = ['README.md', 'examples/README.md', ...manual].filter((path) => path.endsWith('.md'))
  const files = pages.flatMap(writeSamples)
  if (files.length === 0) throw new Error('No code sample was found.')
  const compilerOptions = { noUncheckedIndexedAccess: false }
  const project = {
    extends: '../../tsconfig.json',
    compilerOptions,
    files: ['../../docs/samples.d.ts', ...files],
    include: [],
  }
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(project))
  return tool('tsc', '--project', folder)
})

/** Each is a module of its own, on the same lines as in its page, so that an error points there. */
function writeSamples(page: string): string[] {
  const text = readFileSync(page, 'utf8')
  return [...text.matchAll(/^```[jt]s\r?$(.*?)^```/gms)].map(({ 1: code, index }, count) => {
    const name = `${page}.${count + 1}.mts`
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), `${text.slice(0, index).replace(/[^\n]/g, '')}${code}export {}\n`)
    return name
  })
}
