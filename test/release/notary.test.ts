import 'fake-indexeddb/auto'
import { toUtf8Bytes } from 'ethers'
import { beforeAll, describe, expect, test } from 'vitest'
import { askForLoggingKey, readLoggingKey } from '../../sample-dapp/clauses/loggingKey.ts'
import { keepFile, readKeptFiles } from '../../sample-dapp/files/keptFiles.ts'
import { keepEnvelope, keepRefusal, keptEnvelope, keptRefusal, keptSubject } from '../../sample-dapp/messages/kept.ts'
import { keep, loadKept } from '../../sample-dapp/requests/keptRequests.ts'
import * as as2 from '../../sdk/as2/index.ts'
import { keyFromPrivateKey } from '../../sdk/keys/index.ts'
import { encode } from '../../sdk/wallet/storage/bigintJson.ts'
import { hashOf, useRequestsChain } from '../signatureRequests.ts'
import { dumpDappDatabases, loadDappDatabases, spellBytes } from './dappDatabases.ts'
import { documentText, releases } from './fixtures.ts'

const chain = useRequestsChain()
const document = { name: 'agreement.txt', hash: hashOf(documentText), size: BigInt(documentText.length) }

describe.for(releases)("the notary's files of $name", ({ data, text }) => {
  const calls = data('notary/calls.json')
  const [sender, recipient] = new Set(calls.map(({ from }) => from))
  const file = (name) => text(`notary/${name}`)
  const fields = (name) => {
    const { format: _, version: __, ...rest } = JSON.parse(file(name))
    return rest
  }
  beforeAll(async () => {
    await as2.deployNotary(chain.anvil.signer)
    for (const { from, ...call } of calls) await chain.send(from, call)
  })

  test('prove a file', async () => {
    const proof = as2.parseFileProof(file('file-proof.json'))
    expect(proof).toMatchObject(fields('file-proof.json'))
    expect(await as2.verifyFileProof(chain.node, proof, document)).toMatchObject({ signer: sender })
  })

  test('prove a request', async () => {
    expect(await as2.verifyRequestProof(chain.node, file('request-proof.json'), [document])).toMatchObject({
      isProved: true,
      envelope: fields('request-proof.json').request,
      files: [{ is: 'original', signedBy: [recipient] }],
    })
  })

  test('carry a request, in an envelope and in a link', async () => {
    const { request: envelope } = fields('request-envelope.json')
    const opened = await as2.openRequestEnvelope(chain.node, file('request-envelope.json'))
    expect(opened).toMatchObject({ envelope })
    expect([...opened.contents]).toEqual([[document.hash, toUtf8Bytes(documentText)]])
    expect(await as2.openRequestLink(chain.node, file('request-link.txt'))).toMatchObject({ envelope })
  })

  test('carry a message and its refusal', async () => {
    const envelope = as2.parseMessageEnvelope(file('message-envelope.json'))
    const attachments = [{ name: { text: document.name }, bytes: toUtf8Bytes(documentText) }]
    expect(envelope).toMatchObject({ ...fields('message-envelope.json'), attachments })
    expect(await as2.checkMessageEnvelope(chain.node, envelope)).toMatchObject({ sender })
    const note = as2.parseRefusalNote(file('refusal-note.json'))
    expect(note).toMatchObject(fields('refusal-note.json'))
    expect(await as2.checkRefusalNote(chain.node, note)).toMatchObject({ id: envelope.id })
  })

  const databases = data('notary/databases.json')
  const [[requestId, keptRequest]] = Object.entries(databases['notary-requests'])
  const dapp = () => ({
    network: { chainId: 31337 },
    node: chain.node,
    wallets: { requireAccount: async () => ({ account: sender }) },
  })

  test("are found in the sample dapp's databases", async () => {
    await loadDappDatabases(databases)
    expect(await spellBytes(await readKeptFiles([document.hash]))).toMatchObject(
      Object.values(databases['notary-files']),
    )
    expect(await spellBytes(await loadKept(requestId))).toMatchObject(keptRequest)

    const envelope = as2.parseMessageEnvelope(file('message-envelope.json'))
    expect(await keptEnvelope(chain.node, envelope.id)).toEqual(envelope)
    expect(await keptSubject(await as2.checkMessageEnvelope(chain.node, envelope))).toBe(envelope.subject.text)
    const note = as2.parseRefusalNote(file('refusal-note.json'))
    expect(await keptRefusal(note.id, { recipient, reason: as2.commitmentOf(note.reason) })).toEqual(note)

    const [{ secret }] = Object.values(databases['notary-sessions'])
    expect(await readLoggingKey(dapp(), sender)).toMatchObject({
      key: { id: keyFromPrivateKey(secret).id },
      wasGranted: true,
    })
  })

  test("are left untouched in the sample dapp's databases where a newer release wrote them", async () => {
    const raised = (_, value) => {
      if (typeof value === 'string') return value.replace(/"version":\s*\d+/, '"version":1000')
      return value?.version ? { version: 1000 } : value
    }
    const newer = JSON.parse(encode(databases), raised)
    await loadDappDatabases(newer)
    await keepFile(document.hash, { names: ['other.txt'] })
    expect(await keep(requestId, { reasons: [as2.withSalt('Another.')] })).toBe(false)
    for (const write of [
      () => keepEnvelope(as2.parseMessageEnvelope(file('message-envelope.json'))),
      () => keepRefusal(as2.parseRefusalNote(file('refusal-note.json'))),
      () => askForLoggingKey(dapp(), () => {}),
    ]) {
      await expect(write()).rejects.toThrow('from a newer release')
    }
    expect(await dumpDappDatabases()).toEqual(newer)
  })

  test.for([
    ['file-proof.json', as2.parseFileProof],
    ['request-proof.json', (newer) => as2.verifyRequestProof(chain.node, newer)],
    ['request-envelope.json', (newer) => as2.openRequestEnvelope(chain.node, newer)],
    ['message-envelope.json', as2.parseMessageEnvelope],
    ['refusal-note.json', as2.parseRefusalNote],
  ])('are refused where a newer release wrote %s', async ([name, open]) => {
    const newer = JSON.stringify({ ...JSON.parse(file(name)), version: 1000 })
    await expect(async () => open(newer)).rejects.toThrow('from a newer release')
  })
})
