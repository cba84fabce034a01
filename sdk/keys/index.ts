export {
  type BlsSignature,
  blsGatewayAddress,
  hasBlsPrecompiles,
  readBlsSignature,
  withoutProof,
} from './bls/format.ts'
export { contractKey } from './contractKey.ts'
export type { DescriptorOf, KeyDescriptor, SingleKeyDescriptor } from './descriptor.ts'
export { connectSigner, type Eip1193Provider, providerKey } from './external/providerKey.ts'
export { hasP256Precompile } from './hasP256Precompile.ts'
export { digestOf, type Key, type Signable } from './key.ts'
export { connectLedger, ledgerKey } from './ledger/ledgerKey.ts'
export { PhraseError, parsePhrase } from './parsePhrase.ts'
export { createPasskey, findPasskey, passkeyKey } from './passkey.ts'
export type { PasskeyOptions } from './passkeyProof.ts'
export { generatePhrase, keysFromPhrase } from './phrase.ts'
export type { LocalKey } from './privateKey.ts'
export { keyFromPrivateKey } from './privateKey.ts'
export { combineSignatures, describeThreshold, thresholdKey } from './threshold.ts'
export type { TypedData, TypedField } from './typedData/typedData.ts'
export { type VerifierAddresses, verifierAddresses } from './verifiers.ts'
export { verifyKeySignature } from './verifyKeySignature.ts'
export { PasskeyError } from './webauthn.ts'
