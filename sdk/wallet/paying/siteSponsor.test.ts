import { expect, test } from 'vitest'
import { siteSponsorOf } from './siteSponsor.ts'

const web = { origin: 'https://dapp.example' }
const local = { origin: 'http://localhost:3000' }
const url = 'https://sponsor.example/rpc?key=1'

test('a sponsor is read from the capability, or from its older form for each chain', () => {
  expect(siteSponsorOf({ url, context: { policyId: 'a' } }, web, 10)).toEqual({ url, context: '{"policyId":"a"}' })
  expect(siteSponsorOf({ url, context: null, optional: true }, web, 10)).toEqual({ url })
  expect(siteSponsorOf({ '0x1': { url: 'https://other.example' }, '0xa': { url } }, web, 10)).toEqual({ url })
  expect(siteSponsorOf({ '0x1': { url }, optional: true }, web, 10)).toBeUndefined()
  expect(siteSponsorOf(undefined, web, 10)).toBeUndefined()
  expect(siteSponsorOf({ url: 'http://localhost:4338' }, local, 10)).toEqual({ url: 'http://localhost:4338/' })
})

test.each([
  ['plain http', { url: 'http://sponsor.example' }, web, 'url must be'],
  ['a user name', { url: 'https://me:secret@sponsor.example' }, web, 'url must be'],
  ['loopback, from the web', { url: 'http://localhost:4338' }, web, 'url must be a public https'],
  [
    'loopback, from a site that a web page reports',
    { url: 'http://localhost:4338' },
    { ...local, reportedBy: web.origin },
    'url must be',
  ],
  ['no address', { url: 'sponsor' }, web, 'url must be'],
  ['another chain only', { '0x1': { url } }, web, 'paymasterService.url is missing'],
  ['no object', url, web, 'paymasterService must be an object'],
  ['a context that is text', { url, context: 'x' }, web, 'paymasterService.context must be an object'],
  ['a huge context', { url, context: { pad: 'x'.repeat(9000) } }, web, 'context must be at most'],
])('%s is refused by name', (_, capability, site, words) => {
  expect(() => siteSponsorOf(capability, site, 10)).toThrow(
    expect.objectContaining({ code: -32602, message: expect.stringContaining(words) }),
  )
})
