// Envelopes and refusal notes in this browser. Each is held as its file, which carries a version. Nothing comes out
// of here without being compared with the chain's record, since a draft is kept before it is sent.
import { signal } from '@preact/signals'
import { clear, createStore, delMany, get, keys, set, setMany } from 'idb-keyval'
import {
  type CertifiedMessage,
  checkMessageEnvelope,
  commitmentOf,
  type DeliveryCertificate,
  type MessageEnvelope,
  parseMessageEnvelope,
  parseRefusalNote,
  type RefusalNote,
  type Salted,
  serializeMessageEnvelope,
  serializeRefusalNote,
} from 'sparekey/as2'
import type { Hex, NodeClient } from 'sparekey/chain'
import { refuseNewer } from '../page/refuseNewer.ts'

const store = createStore('notary-messages', 'kept')

/** Counts up when the user adds or forgets a file, so that what is on show is read again. */
export const keptChanges = signal(0)

export async function keepEnvelope(envelope: MessageEnvelope): Promise<void> {
  const { id, subject } = envelope
  // The subject is also kept alone, so that a list need not load attachments.
  const entries: [string, unknown][] = [
    [`${id} envelope`, serializeMessageEnvelope(envelope)],
    [`${id} subject`, { version: 1, subject }],
  ]
  for (const [key] of entries) await refuseNewer(store, key, 'message')
  return setMany(entries, store).catch(explainFailure)
}

export async function keptEnvelope(node: NodeClient, id: Hex): Promise<MessageEnvelope | undefined> {
  const file = await look<string>(`${id} envelope`)
  if (!file) return undefined
  const envelope = parseMessageEnvelope(file)
  await checkMessageEnvelope(node, envelope)
  return envelope
}

export async function keptSubject({ id, subject }: CertifiedMessage): Promise<string | undefined> {
  const kept = await look<{ version: number; subject: Salted }>(`${id} subject`)
  return kept?.version === 1 && commitmentOf(kept.subject) === subject ? kept.subject.text : undefined
}

/** The key has the reason's hash, so a second try cannot overwrite the salt of a first that is still on its way. */
export async function keepRefusal(note: RefusalNote): Promise<void> {
  const key = `${note.id} refusal ${note.recipient} ${commitmentOf(note.reason)}`
  await refuseNewer(store, key, 'refusal note')
  return set(key, serializeRefusalNote(note), store).catch(explainFailure)
}

export async function keptRefusal(
  id: Hex,
  { recipient, reason }: DeliveryCertificate,
): Promise<RefusalNote | undefined> {
  const file = reason && (await look<string>(`${id} refusal ${recipient} ${reason}`))
  return file ? parseRefusalNote(file) : undefined
}

export async function forgetMessage(id: Hex): Promise<void> {
  const own = (await keys<string>(store)).filter((key) => key.startsWith(id))
  await delMany(own, store)
  keptChanges.value++
}

export async function forgetAllMessages(): Promise<void> {
  await clear(store)
  keptChanges.value++
}

/** Where storage is blocked, the chain's side of a message can still be shown. */
async function look<Value>(key: string): Promise<Value | undefined> {
  try {
    return await get<Value>(key, store)
  } catch {
    return undefined
  }
}

function explainFailure(cause: unknown): never {
  throw new Error('This browser could not keep the file. Its storage may be full or blocked.', { cause })
}
