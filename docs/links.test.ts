import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join, relative, resolve } from 'node:path'
import { expect, test } from 'vitest'

const root = resolve(import.meta.dirname, '..')
const manual = readdirSync(import.meta.dirname, { recursive: true }).map((name) => join('docs', name))
const pages = ['README.md', 'examples/README.md', ...manual].filter((name) => name.endsWith('.md'))
const proseOf = (path) => readFileSync(resolve(root, path), 'utf8').replace(/^```.*?^```/gms, '')
const anchorsOf = (path) =>
  [...proseOf(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  )

const links = pages.flatMap((page) =>
  [...proseOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].map(([, path, anchor]) => ({
    page,
    target: path ? relative(root, resolve(root, dirname(page), path)) : page,
    anchor,
  })),
)

test("the manual's links lead to files and headings that exist", () => {
  const isDead = ({ target, anchor }) =>
    !existsSync(join(root, target)) || (anchor && !anchorsOf(target).includes(anchor))
  expect(links.filter(isDead)).toEqual([])
})

test('every page is linked from another', () => {
  const isLinked = (name) => links.some(({ page, target }) => target === join(name) && page !== name)
  expect(pages.filter((name) => !isLinked(name))).toEqual(['README.md'])
})
