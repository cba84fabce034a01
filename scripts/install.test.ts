import { expect, test } from 'vitest'
import { temporaryFolder } from '../test/temporaryFolder.ts'
import { isInstalled } from './install.mjs'

const lock = JSON.stringify({
  packages: {
    '': { version: '0.1.0' },
    'node_modules/needed': { version: '2.0.0' },
    'node_modules/other-platform': { version: '1.0.0', optional: true },
    'node_modules/left-over': { version: '1.0.0', extraneous: true },
  },
})

function checkoutWith(packages: object): string {
  return temporaryFolder({ 'package-lock.json': lock, 'node_modules/.package-lock.json': JSON.stringify({ packages }) })
}

test('a fresh clone needs an install, and so does one that was interrupted', () => {
  expect(isInstalled(temporaryFolder({ 'package-lock.json': lock }))).toBe(false)
  expect(isInstalled(temporaryFolder({ 'package-lock.json': lock, 'node_modules/needed/index.js': '' }))).toBe(false)
})

test('a package that is missing or of another version needs an install', () => {
  expect(isInstalled(checkoutWith({}))).toBe(false)
  expect(isInstalled(checkoutWith({ 'node_modules/needed': { version: '1.9.0' } }))).toBe(false)
})

test("another platform's package is not missed, nor one that nothing needs", () => {
  expect(isInstalled(checkoutWith({ 'node_modules/needed': { version: '2.0.0' } }))).toBe(true)
})
