export { ledgerBridge } from './ledger.ts'
export { safeBridge } from './safe/safeBridge.ts'
export { serveBridges } from './serveBridges.ts'
