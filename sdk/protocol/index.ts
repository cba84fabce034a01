export { errorCodes, ProviderError } from './errors.ts'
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
export { type Transport, windowTransport } from './transport.ts'
