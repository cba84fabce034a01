import 'fake-indexeddb/auto'
import { createStore, entries, set } from 'idb-keyval'
import { commitmentOf, withSalt } from 'sparekey/as2'
import { expect, test } from 'vitest'
import { askForLoggingKey, endLoggingKey } from '../clauses/loggingKey.ts'
import { keepFile, readKeptFiles } from '../files/keptFiles.ts'
import { keepEnvelope, keepRefusal } from '../messages/kept.ts'

const [id, account] = [`0x${'11'.repeat(32)}`, `0x${'22'.repeat(20)}`]
const dapp = { network: { chainId: 1 }, wallets: { requireAccount: async () => ({ wallet: {}, account }) } }
const text = withSalt('No')
const envelope = { chainId: 1, id, subject: text, body: text, attachments: [] }
const note = { chainId: 1, id, recipient: account, reason: text }
const [record, file] = [{ version: 2 }, '{\n  "format": "sparekey-message",\n  "version": 2\n}']

test.for([
  ['a new session key', 'notary-sessions', `1 ${account}`, record, () => askForLoggingKey(dapp, () => {})],
  ["a session key's end", 'notary-sessions', `1 ${account}`, record, () => endLoggingKey(dapp, () => {})],
  ['an envelope', 'notary-messages', `${id} envelope`, file, () => keepEnvelope(envelope)],
  ['a refusal', 'notary-messages', `${id} refusal ${account} ${commitmentOf(text)}`, file, () => keepRefusal(note)],
])("%s is refused over a newer release's record", async ([, database, key, newer, write]) => {
  const store = createStore(database, 'kept')
  await set(key, newer, store)
  const before = await entries(store)
  await expect(write()).rejects.toThrow('from a newer release')
  expect(await entries(store)).toEqual(before)
})

test("a newer release's names of a file are neither read nor replaced", async () => {
  const store = createStore('notary-files', 'kept')
  await set(id, record, store)
  await keepFile(id, { names: ['a.txt'] })
  expect([await readKeptFiles([id]), await entries(store)]).toEqual([[undefined], [[id, record]]])
})
