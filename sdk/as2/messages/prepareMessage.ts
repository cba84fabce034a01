import { AbiCoder, type FunctionFragment, Interface, keccak256 } from 'ethers'
import { type Address, type Hex, isSameAddress, zeroAddress } from '../../chain/index.ts'
import { encodeClearText } from '../clearText.ts'
import type { NotaryCall } from '../notaryCall.ts'
import { randomSalt, withSalt } from '../salted.ts'
import { certifiedMessages } from './certifiedMessages.ts'
import { certifiedMessagesAbi, certifiedMessagesAddress } from './contracts.generated.ts'
import { hashesOf, type MessageEnvelope, messageLimits } from './envelope.ts'
import { type AttestedMic, encodeMic } from './mic.ts'

export interface MessageDraft {
  chainId: number
  /** The account that will make the call. */
  sender: Address
  recipients: readonly Address[]
  subject: string
  body: string
  /** A free label of up to 64 bytes. It is public. */
  deliveryType?: string
  attachments?: readonly { name: string; bytes: Uint8Array }[]
  /** Makes it an AS2 message. It is public. */
  mic?: AttestedMic
}

/**
 * Salts a message. Keep the envelope before sending the call: nothing else holds the salts. The call can succeed once.
 * @throws With the reason, if the draft is past a limit.
 */
export function prepareMessage(draft: MessageDraft): { envelope: MessageEnvelope; call: NotaryCall } {
  const { chainId, sender, recipients, deliveryType = '', attachments = [] } = draft
  requireRecipients(recipients)
  if (attachments.length > messageLimits.attachments) {
    throw new RangeError(`A message may have at most ${messageLimits.attachments} attachments.`)
  }
  if (attachments.reduce((sum, { bytes }) => sum + bytes.length, 0) > messageLimits.attachmentBytes) {
    throw new RangeError(`The attachments may have at most ${messageLimits.attachmentBytes / 1e6} MB together.`)
  }
  const texts = {
    subject: withSalt(draft.subject),
    body: withSalt(draft.body),
    attachments: attachments.map(({ name, bytes }) => ({ name: withSalt(name), bytes })),
  }
  const content = {
    ...hashesOf(texts),
    deliveryType: encodeClearText(deliveryType, 'The type of delivery'),
    mic: encodeMic(draft.mic),
  }
  const salt = randomSalt()
  const data = certifiedMessages.encodeCall('send', [salt, recipients, content])
  const { inputs } = new Interface(certifiedMessagesAbi).getFunction('send') as FunctionFragment
  const named = AbiCoder.defaultAbiCoder().encode(
    ['uint256', 'address', ...inputs],
    [chainId, sender, salt, recipients, content],
  )
  return { envelope: { chainId, id: keccak256(named) as Hex, ...texts }, call: { to: certifiedMessagesAddress, data } }
}

function requireRecipients(recipients: readonly Address[]): void {
  if (recipients.length === 0 || recipients.length > messageLimits.recipients) {
    throw new RangeError(`A message needs 1 to ${messageLimits.recipients} recipients.`)
  }
  for (const [place, recipient] of recipients.entries()) {
    if (recipient === zeroAddress) throw new Error('The zero address cannot be a recipient.')
    if (recipients.slice(0, place).some((earlier) => isSameAddress(earlier, recipient))) {
      throw new Error(`The recipient ${recipient} is listed twice.`)
    }
  }
}
