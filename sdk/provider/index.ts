export { errorCodes, frameTransport, ProviderError, type Transport, windowTransport } from '../protocol/index.ts'
export { checkRequest, type Request } from './checkRequest.ts'
export { relayWallets } from './relayWallets.ts'
export { type Connection, type RequestHandler, type ServeOptions, type Site, serveWallet } from './serveWallet.ts'
