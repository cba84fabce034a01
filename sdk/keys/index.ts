export {
  type BlsSignature,
  blsGatewayAddress,
  blsKeyId,
  blsSignature,
  hasBlsPrecompiles,
  readBlsSignature,
  withoutProof,
} from './bls/format.ts'
export { blsGatewayContract, deployBlsGateway } from './bls/gateway.ts'
export { contractKey, contractSignature } from './contractKey.ts'
export {
  type DescriptorOf,
  type KeyDescriptor,
  type KeyKind,
  keyDescriptor,
  maxMembers,
  type SingleKeyDescriptor,
} from './descriptor.ts'
export { type Estimation, estimationOf } from './estimation.ts'
export { openSignerWindow, type SignerWindow } from './external/openSignerWindow.ts'
export { connectSigner, type Eip1193Provider, providerKey, signWithProvider } from './external/providerKey.ts'
export { hasP256Precompile } from './hasP256Precompile.ts'
export { digestOf, type Key, type Signable } from './key.ts'
export { connectLedger, ledgerKey } from './ledger/ledgerKey.ts'
export { PhraseError, parsePhrase } from './parsePhrase.ts'
export { createPasskey, findPasskey, passkeyKey } from './passkey.ts'
export type { PasskeyOptions } from './passkeyProof.ts'
export { generatePhrase, keysFromPhrase } from './phrase.ts'
export type { LocalKey } from './privateKey.ts'
export { ecdsaStubSignature, keyFromPrivateKey } from './privateKey.ts'
export { sendTransaction } from './sendTransaction.ts'
export { combineSignatures, describeThreshold, thresholdKey } from './threshold.ts'
export type { TypedData } from './typedData/typedData.ts'
export { deployVerifiers, type VerifierAddresses, verifierAddresses } from './verifiers.ts'
export { verifyKeySignature } from './verifyKeySignature.ts'
export { PasskeyError } from './webauthn.ts'
