import { type Address, type Hex, type Log, type NodeClient, zeroAddress } from '../../chain/index.ts'
import { decodeClearText } from '../clearText.ts'
import { defaultLimit, type Page, type PageRange, toPage } from '../page.ts'
import { readEach } from '../readEach.ts'
import { type Linked, readTrail, type TrailPlace } from '../trail.ts'
import { certifiedMessages } from './certifiedMessages.ts'
import { certifiedMessagesAddress as address } from './contracts.generated.ts'
import { type AttestedMic, type AttestedReceipt, decodeMic, judgeReceipt } from './mic.ts'

const statuses = ['sent', 'opened', 'acknowledged', 'refused'] as const
type Status = (typeof statuses)[number]

/** What one recipient did with a message. Times are the blocks', in seconds since 1970. */
export interface DeliveryCertificate {
  recipient: Address
  /** For an AS2 message, `acknowledged` only means that there is a `receipt`: see its verdict. */
  status: Status
  openedAt: number | undefined
  /** When it was acknowledged or refused. */
  answeredAt: number | undefined
  /** The salted hash of a refusal's reason. */
  reason: Hex | undefined
  receipt: AttestedReceipt | undefined
}

export interface CertifiedMessage {
  id: Hex
  sender: Address
  sentAt: number
  changedAt: number
  /** A salted hash, like `body` and each attachment's `name`. */
  subject: Hex
  body: Hex
  attachments: readonly { hash: Hex; name: Hex }[]
  /** The sender's own words. */
  deliveryType: string
  /** Only an AS2 message has one. */
  mic: AttestedMic | undefined
  certificates: DeliveryCertificate[]
}

export interface DeliveryEvent extends TrailPlace {
  recipient: Address
  status: Status
}

/** Undefined if the chain has no such message. */
export async function readMessage(node: NodeClient, id: Hex): Promise<CertifiedMessage | undefined> {
  const [message, stored] = await certifiedMessages.read(node, address, 'messageOf', [id])
  const { sender, sentAt, changedAt, recipients, content } = message
  if (sender === zeroAddress) return undefined
  const certificates = stored.map(({ status, openedAt, answeredAt, reason, mic, disposition }, place) => ({
    recipient: recipients[place] as Address,
    status: statusOf(status),
    openedAt: openedAt || undefined,
    answeredAt: answeredAt || undefined,
    reason: statusOf(status) === 'refused' ? reason : undefined,
    receipt: disposition === '0x' ? undefined : judgeReceipt(content.mic, mic, disposition),
  }))
  const labels = { deliveryType: decodeClearText(content.deliveryType), mic: decodeMic(content.mic) }
  return { id: id.toLowerCase() as Hex, sender, sentAt, changedAt, ...content, ...labels, certificates }
}

/** The message that a file says it belongs to. */
export async function readNamedMessage(
  node: NodeClient,
  file: { chainId: number; id: Hex },
): Promise<CertifiedMessage> {
  const chainId = Number(await node.chainId())
  if (chainId !== file.chainId) throw new Error(`This file is for chain ${file.chainId}, and this is chain ${chainId}.`)
  const message = await readMessage(node, file.id)
  if (!message) throw new Error('The chain has no record of this message. It may not have been sent yet.')
  return message
}

/** One page of an account's messages, earliest first. Anyone can add to an inbox. */
export async function readMessages(
  node: NodeClient,
  box: 'inbox' | 'sent',
  account: Address,
  { start = 0n, limit = defaultLimit }: PageRange = {},
): Promise<Page<CertifiedMessage>> {
  const view = box === 'inbox' ? 'inboxOf' : 'sentBy'
  const [ids, total] = await certifiedMessages.read(node, address, view, [account, start, limit])
  const messages = await readEach(ids, async (id) => {
    const message = await readMessage(node, id)
    if (!message) throw new Error('The chain changed while it was being read. Try again.')
    return message
  })
  return toPage(messages, start, total)
}

/** The events of all of a message's certificates, earliest first. There are at most three for each. */
export function readMessageTrail(
  node: NodeClient,
  { id, changedAt }: Pick<CertifiedMessage, 'id' | 'changedAt'>,
): Promise<DeliveryEvent[]> {
  const filter = { address, topics: [certifiedMessages.eventTopic('CertificateChanged'), id] }
  return readTrail(node, { filter, changedAt, decode })
}

function decode(log: Log): Linked<Omit<DeliveryEvent, keyof TrailPlace>> {
  const event = certifiedMessages.decodeEvent('CertificateChanged', log)
  if (!event) throw new Error('The node gave an event that was not asked for.')
  return [{ recipient: event.recipient, status: statusOf(event.status) }, event.previousAt]
}

function statusOf(stored: number): Status {
  return statuses[stored - 1] as Status
}
