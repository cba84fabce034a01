import { createHash } from 'node:crypto'
import { hexlify, toUtf8Bytes, ZeroHash } from 'ethers'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { startNarrowNode } from '../../../test/narrowNode.ts'
import { startNotaryChain } from '../../../test/notaryChain.ts'
import { zeroAddress } from '../../chain/index.ts'
import { withSalt } from '../salted.ts'
import { certifiedMessages } from './certifiedMessages.ts'
import { certifiedMessagesBytecode } from './contracts.generated.ts'
import {
  answerMessageCall,
  certifiedMessagesAddress,
  checkMessageEnvelope,
  checkRefusalNote,
  isSameMic,
  messageLimits,
  parseMessageEnvelope,
  parseRefusalNote,
  prepareMessage,
  readMessage,
  readMessages,
  readMessageTrail,
  serializeMessageEnvelope,
  serializeRefusalNote,
} from './index.ts'

let chain
let node
let alice
let bob
let carol

beforeAll(async () => {
  chain = await startNotaryChain(certifiedMessagesBytecode)
  node = chain.node
  ;[alice, bob, carol] = await Promise.all([chain.someone(), chain.someone(), chain.someone()])
})
afterAll(() => chain.stop())

const invoice = { name: 'façture.txt', bytes: toUtf8Bytes('total 120') }
const micOf = (algorithm, text) => ({
  algorithm,
  digest: createHash(algorithm.replace('-', '')).update(text).digest('base64'),
})

function prepare(changes = {}) {
  const texts = { subject: 'Invoice 7', body: 'Pay by Friday.\r\n', deliveryType: 'recommandé' }
  return prepareMessage({
    chainId: 31337,
    sender: alice,
    recipients: [bob, carol],
    ...texts,
    attachments: [invoice],
    ...changes,
  })
}

async function send(changes = {}) {
  const { envelope, call } = prepare(changes)
  await chain.act(alice, call)
  return envelope
}

test('an envelope made before sending checks out afterwards, and its call works once', async () => {
  const { envelope, call } = prepare()
  const read = parseMessageEnvelope(Buffer.from(`\uFEFF${serializeMessageEnvelope(envelope)}`, 'utf16le'))
  expect(read).toEqual(envelope)
  await expect(checkMessageEnvelope(node, read)).rejects.toThrow('no record')
  await chain.act(alice, call)
  expect(await checkMessageEnvelope(node, read)).toMatchObject({
    sender: alice,
    deliveryType: 'recommandé',
    attachments: [{ hash: `0x${createHash('sha256').update('total 120').digest('hex')}` }],
    certificates: [bob, carol].map((recipient) => ({ recipient, status: 'sent', receipt: undefined })),
  })
  await expect(chain.act(alice, call)).rejects.toThrow('revert')
})

test('neither content nor salts reach the chain', () => {
  const { envelope, call } = prepare()
  const { subject, body, attachments } = envelope
  for (const { text, salt } of [subject, body, attachments[0].name]) {
    expect(call.data).not.toContain(hexlify(toUtf8Bytes(text)).slice(2))
    expect(call.data).not.toContain(salt.slice(2))
  }
  expect(call.data).not.toContain(hexlify(invoice.bytes).slice(2))
})

test('any change to an envelope is refused, naming the part', async () => {
  const envelope = await send()
  const [attachment] = envelope.attachments
  for (const [change, reason] of [
    [{ subject: { ...envelope.subject, text: 'Invoice 8' } }, 'its subject'],
    [{ subject: envelope.body, body: envelope.subject }, 'its subject'],
    [{ body: { ...envelope.body, salt: ZeroHash } }, 'its body'],
    [{ attachments: [] }, 'number of attachments'],
    [{ attachments: [attachment, attachment] }, 'number of attachments'],
    [{ attachments: [{ ...attachment, bytes: toUtf8Bytes('total 920') }] }, ': attachment 1'],
    [{ attachments: [{ ...attachment, name: { ...attachment.name, text: 'a.exe' } }] }, 'name of attachment 1'],
    [{ id: (await send()).id }, 'its subject'],
    [{ chainId: 1 }, 'for chain 1'],
  ]) {
    await expect(checkMessageEnvelope(node, { ...envelope, ...change })).rejects.toThrow(reason)
  }
})

test('a damaged or foreign file is named as such', () => {
  const file = serializeMessageEnvelope(prepare().envelope)
  expect(() => parseMessageEnvelope(file.slice(0, -20))).toThrow('cut short')
  expect(() => parseMessageEnvelope(file.replace('dG90', 'd!90'))).toThrow('attachments.0.bytes must be base64')
  expect(() => parseRefusalNote(file)).toThrow('not a refusal note')
})

test('the largest envelope can be read back, even as UTF-16', () => {
  const bytes = new Uint8Array(messageLimits.attachmentBytes).fill(7)
  const file = serializeMessageEnvelope(prepare({ attachments: [{ name: 'big', bytes }] }).envelope)
  expect(Buffer.compare(parseMessageEnvelope(Buffer.from(file, 'utf16le')).attachments[0].bytes, bytes)).toBe(0)
})

test('a draft past a limit is refused with the reason', () => {
  for (const [change, reason] of [
    [{ recipients: [] }, '1 to 32'],
    [{ recipients: [bob, bob.toLowerCase()] }, 'listed twice'],
    [{ recipients: [zeroAddress] }, 'zero address'],
    [{ attachments: Array(17).fill(invoice) }, 'at most 16'],
    [{ attachments: [invoice, { name: 'big', bytes: new Uint8Array(messageLimits.attachmentBytes) }] }, '20 MB'],
    [{ deliveryType: 'é'.repeat(33) }, 'delivery has 66 bytes'],
    [{ mic: { algorithm: 'x', digest: Buffer.alloc(65).toString('base64') } }, 'MIC has 65 bytes'],
    [{ mic: { algorithm: 'sha-1', digest: 'no!' } }, 'not base64'],
  ]) {
    expect(() => prepare(change)).toThrow(reason)
  }
})

test('the trail has every certificate’s events, from a node that limits log ranges', async () => {
  const { id } = await send()
  await chain.act(carol, answerMessageCall(id, { type: 'open' }))
  await send()
  await chain.act(bob, answerMessageCall(id, { type: 'acknowledge', opened: true }))
  await chain.act(carol, answerMessageCall(id, { type: 'refuse', reason: withSalt('no') }))

  const narrow = await startNarrowNode(chain.nodeUrl, 3)
  const message = await readMessage(narrow.node, id)
  const trail = await readMessageTrail(narrow.node, message)
  expect(trail.map(({ recipient, status }) => [recipient, status])).toEqual([
    [bob, 'sent'],
    [carol, 'sent'],
    [carol, 'opened'],
    [bob, 'opened'],
    [bob, 'acknowledged'],
    [carol, 'refused'],
  ])
  expect(message.certificates[1]).toMatchObject({ openedAt: trail[2].time, answeredAt: trail[5].time })
  expect(Math.max(...narrow.widths)).toBeLessThanOrEqual(3)
})

test('gas estimated in the second of the last event suffices in a later one', async () => {
  const { id } = await send()
  await chain.act(bob, answerMessageCall(id, { type: 'open' }))
  expect((await readMessage(node, id)).certificates[0].status).toBe('opened')
})

test('a refusal note checks out only with its own reason and recipient', async () => {
  const { id } = await send()
  const note = parseRefusalNote(
    serializeRefusalNote({ chainId: 31337, id, recipient: bob, reason: withSalt('Not ours') }),
  )
  await chain.act(bob, answerMessageCall(id, { type: 'refuse', reason: note.reason }))
  expect((await checkRefusalNote(node, note)).id).toBe(id)
  await expect(checkRefusalNote(node, { ...note, recipient: carol })).rejects.toThrow('no refusal')
  await expect(checkRefusalNote(node, { ...note, reason: { ...note.reason, text: 'Ours' } })).rejects.toThrow(
    'not the one',
  )
})

const mic = micOf('sha-512', 'order')
test.each([
  ['the same MIC', 'proves', mic, 'processed'],
  [
    'another spelling and a warning',
    'proves',
    { algorithm: 'SHA512', digest: mic.digest.slice(0, -2) },
    'Processed/Warning: late',
  ],
  ['another digest', 'mic-differs', micOf('sha-512', 'other'), 'processed'],
  ['the start of the digest', 'mic-differs', { ...mic, digest: mic.digest.slice(0, 44) }, 'processed'],
  ['another algorithm', 'mic-differs', { ...mic, algorithm: 'sha3-512' }, 'processed'],
  ['no MIC', 'no-mic', undefined, 'processed'],
  ['an error', 'not-processed', mic, 'processed/error: decryption-failed'],
  ['a failure', 'not-processed', undefined, 'failed/failure'],
  ['an unknown disposition', 'not-processed', mic, 'processed/unknown'],
])('an AS2 receipt with %s is recorded as %s', async (_, verdict, received, disposition) => {
  const { id } = await send({ mic })
  await chain.act(bob, answerMessageCall(id, { type: 'receipt', mic: received, disposition }))
  const message = await readMessage(node, id)
  expect(message.mic).toEqual(mic)
  expect(message.certificates[0].receipt).toMatchObject({
    verdict,
    disposition: disposition.split(':')[0].toLowerCase(),
  })
})

test('MICs are compared however they are spelled, and an unreadable one equals none', () => {
  expect(isSameMic(mic, { algorithm: 'SHA512', digest: `${mic.digest} ` })).toBe(true)
  expect(isSameMic(mic, micOf('sha-512', 'other'))).toBe(false)
  expect(isSameMic({ ...mic, digest: '!' }, { ...mic, digest: '!' })).toBe(false)
})

test('a stranger’s label that is not UTF-8 does not break an inbox', async () => {
  const [owner, stranger] = [await chain.someone(), await chain.someone()]
  const content = {
    subject: ZeroHash,
    body: ZeroHash,
    deliveryType: '0xff',
    attachments: [],
    mic: { algorithm: '0xc0', digest: '0x00' },
  }
  await chain.act(stranger, {
    to: certifiedMessagesAddress,
    data: certifiedMessages.encodeCall('send', [ZeroHash, [owner], content]),
  })
  const { id } = await send({ recipients: [owner] })

  expect(await readMessages(node, 'inbox', owner, { limit: 1n })).toMatchObject({
    items: [{ deliveryType: '\uFFFD' }],
    next: 1n,
  })
  expect(await readMessages(node, 'inbox', owner, { start: 1n })).toMatchObject({ items: [{ id }], total: 2n })
  expect((await readMessages(node, 'sent', stranger)).total).toBe(1n)
})

test('a page of messages is read in order, with few calls at once', async () => {
  const owner = await chain.someone()
  const ids = []
  for (let count = 0; count < 12; count++) ids.push((await send({ recipients: [owner], attachments: [] })).id)
  let [running, most] = [0, 0]
  function call(...args) {
    most = Math.max(most, ++running)
    return node.call(...args).finally(() => running--)
  }
  const { items } = await readMessages({ ...node, call }, 'inbox', owner)
  expect(items.map(({ id }) => id)).toEqual(ids)
  expect(most).toBeGreaterThan(1)
  expect(most).toBeLessThanOrEqual(8)
})

test.each([
  ['processed/warning: late, error: bad order', 'processed/error'],
  ['processed: error', 'processed/error'],
  ['processed (error)', 'processed/error'],
  ['processed/warning: dup/error', 'processed/error'],
  ['processed: held for review', 'processed/unknown'],
  ['automatic-action/MDN-sent-automatically; processed', 'processed'],
])('the disposition %j is attested as %j', (whole, short) => {
  const callFor = (disposition) => answerMessageCall(`0x${'11'.repeat(32)}`, { type: 'receipt', disposition })
  expect(callFor(whole)).toEqual(callFor(short))
})
