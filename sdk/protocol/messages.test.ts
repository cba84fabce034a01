import fc from 'fast-check'
import { expect, test } from 'vitest'
import { parseClientMessage, parseWalletMessage, toWire } from './index.ts'
import { randomUuid } from './randomUuid.ts'

const request = { type: 'request', client: 'c', wallet: 'w', protocolVersion: 1, id: 1, method: 'eth_chainId' }

test('unknown fields are dropped, so a message cannot name its own origin', () => {
  expect(parseClientMessage(toWire({ ...request, origin: 'https://bank.example' }))).toEqual(request)
})

test.each([
  ['another protocol', { ...request, protocol: 'other' }],
  ['a type from the prototype', toWire({ ...request, type: 'constructor' })],
  ["a wallet's message", toWire({ type: 'rollCall' })],
  ['an id that is not an integer', toWire({ ...request, id: '1' })],
  ['an opaque dapp origin', toWire({ ...request, dappOrigin: 'null' })],
  ['a dapp origin with a path', toWire({ ...request, dappOrigin: 'https://bank.example/x' })],
])('a wallet ignores %s', (_, data) => {
  expect(parseClientMessage(data)).toBeUndefined()
})

test('a client ignores a wallet whose icon would be fetched from a server', () => {
  const announce = (icon) =>
    toWire({ type: 'announce', wallet: 'w', versions: [1], info: { uuid: 'w', name: 'n', rdns: 'r', icon } })
  expect(parseWalletMessage(announce('data:image/png;base64,'))).toBeDefined()
  expect(parseWalletMessage(announce('https://tracker.example/i.png'))).toBeUndefined()
})

test('whatever a field holds, a message is either ignored or has the promised types', () => {
  const junk = fc.anything({ withBigInt: true, withMap: true, withNullPrototype: true, withBoxedValues: true })
  const property = fc.property(
    fc.constantFrom('type', 'client', 'wallet', 'protocolVersion', 'id'),
    junk,
    (name, value) => {
      expect(parseClientMessage(value)).toBeUndefined()
      const parsed = parseClientMessage(toWire({ ...request, [name]: value }))
      if (parsed) expect(typeof parsed[name]).toBe(typeof request[name])
    },
  )
  fc.assert(property, { seed: 1, numRuns: 1000 })
})

test('ids are version 4 UUIDs', () => {
  expect(randomUuid()).toMatch(/^[0-9a-f]{8}-[0-9a-f]{4}-4[0-9a-f]{3}-[89ab][0-9a-f]{3}-[0-9a-f]{12}$/)
  expect(randomUuid()).not.toBe(randomUuid())
})
