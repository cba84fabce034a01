import fc from 'fast-check'
import { expect, test } from 'vitest'
import { describeThreshold } from '../../keys/index.ts'
import { drillRequest } from './request.ts'
import { parseSigningRequest, requestToFile, requestToLink } from './transfer.ts'

const address = (digit) => `0x${String(digit).repeat(40)}`
const group = describeThreshold(
  2,
  [1, 2, 3].map((digit) => ({ kind: 'ledger', id: address(digit), path: 'private' })),
)
const request = { ...drillRequest(1, address(9), group), signatures: { [address(1)]: '0xabcd' } }
const link = requestToLink(request, 'https://wallet.example')
const file = requestToFile(request)

test.each(
  Object.entries({
    'a link': link,
    'a link in a sentence': `Please sign <${link}>, thanks`,
    'a link that mail wrapped and quoted': `> ${link.match(/.{1,70}/g).join('\r\n> ')}\r\n>\r\n> Regards`,
    'a file pasted from a chat': ['Here:', '```json', file, '```'].join('\n'),
    'a file': Buffer.from(file),
    'a file with a byte-order mark and CRLF': Buffer.from(`\ufeff${file.replaceAll('\n', '\r\n')}`),
    'a file in UTF-16': Buffer.from(`\ufeff${file}`, 'utf16le'),
    'a file in big-endian UTF-16 with no mark': Buffer.from(file, 'utf16le').swap16(),
    'a link saved as a file': Buffer.from(link),
  }),
)('%s gives the same request', (_, input) => {
  expect(parseSigningRequest(input)).toEqual(request)
})

test("a request tells nothing of where its members' keys are", () => {
  expect(file).not.toMatch(/ledger|private/)
})

test.for([
  ['hello', 'not a Sparekey signing request'],
  ['{}', 'not a Sparekey signing request'],
  [JSON.stringify({ ...request, version: 2 }), 'from a newer Sparekey'],
  [JSON.stringify({ ...request, chainId: 'one' }), 'chainId must be number'],
  [JSON.stringify({ ...request, key: { ...request.key, threshold: 1 } }), 'members do not make up its key'],
  ['x'.repeat(1_000_001), 'the limit is 1 MB'],
])('bad input is named: %#', ([input, reason]) => {
  expect(() => parseSigningRequest(input)).toThrow(reason)
})

test('a link that is cut anywhere is named as cut short', () => {
  const property = fc.property(fc.integer({ min: link.indexOf('=') + 1, max: link.length - 2 }), (length) => {
    expect(() => parseSigningRequest(link.slice(0, length))).toThrow('cut short')
  })
  fc.assert(property, { seed: 1 })
})
