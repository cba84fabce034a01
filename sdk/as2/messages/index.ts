export { answerMessageCall, type MessageAnswer } from './answerMessage.ts'
export { certifiedMessagesAbi, certifiedMessagesAddress } from './contracts.generated.ts'
export {
  checkMessageEnvelope,
  type MessageEnvelope,
  messageLimits,
  parseMessageEnvelope,
  serializeMessageEnvelope,
} from './envelope.ts'
export { type AttestedMic, type AttestedReceipt, isSameMic } from './mic.ts'
export { type MessageDraft, prepareMessage } from './prepareMessage.ts'
export {
  type CertifiedMessage,
  type DeliveryCertificate,
  type DeliveryEvent,
  readMessage,
  readMessages,
  readMessageTrail,
} from './readMessages.ts'
export { checkRefusalNote, parseRefusalNote, type RefusalNote, serializeRefusalNote } from './refusalNote.ts'
