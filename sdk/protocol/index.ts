export { errorCodes, ProviderError, toErrorPayload } from './errors.ts'
export { webOrigin } from './fields.ts'
export { frameTransport } from './frameTransport.ts'
export {
  type ClientMessage,
  type ErrorPayload,
  parseClientMessage,
  parseWalletMessage,
  protocolVersions,
  toWire,
  type WalletInfo,
  type WalletMessage,
} from './messages.ts'
export { randomUuid } from './randomUuid.ts'
export { type Transport, windowTransport } from './transport.ts'
