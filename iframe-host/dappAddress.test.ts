import { expect, test } from 'vitest'
import { parseDappAddress } from './dappAddress.ts'

const host = 'http://localhost:49304'

test.each([
  ['app.example', 'https://app.example/'],
  ['  HTTPS://App.Example/a?b#c ', 'https://app.example/a?b#c'],
  ['app.example:8443/x', 'https://app.example:8443/x'],
  ['app.localhost:3000', 'http://app.localhost:3000/'],
  ['[::1]:3000', 'http://[::1]:3000/'],
  ['localhost:3000', 'http://localhost:3000/'],
  ['http://127.0.0.1:49304', 'http://127.0.0.1:49304/'],
  ['аpp.example', 'https://xn--pp-6kc.example/'],
])('%j opens %s', (text, href) => {
  expect(parseDappAddress(text, host).href).toBe(href)
})

test.each([
  ['', 'Enter the address'],
  ['http://app.example', 'https addresses only'],
  ['http://localhost.evil.example', 'https addresses only'],
  ['javascript:alert(1)', 'https addresses only'],
  ['data:text/html,hi', 'https addresses only'],
  ['about:blank', 'https addresses only'],
  [`blob:${host}/1`, 'https addresses only'],
  ['https://bank.example@evil.example', 'leads to evil.example'],
  ['two words', 'not a web address'],
  ['LOCALHOST:49304/x', "the host's own address"],
])('%j is refused', (text, reason) => {
  expect(() => parseDappAddress(text, host)).toThrow(reason)
})
