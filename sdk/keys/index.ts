export {
  type DescriptorOf,
  type KeyDescriptor,
  type KeyKind,
  keyDescriptor,
  maxMembers,
  type SingleKeyDescriptor,
} from './descriptor.ts'
export { digestOf, type Key, type Signable, type TypedData } from './key.ts'
export { PhraseError, parsePhrase } from './parsePhrase.ts'
export { generatePhrase, keysFromPhrase } from './phrase.ts'
export { ecdsaStubSignature, keyFromPrivateKey } from './privateKey.ts'
