export { digestOf, type Key, type Signable, type TypedData } from './key.ts'
export { PhraseError, parsePhrase } from './parsePhrase.ts'
export { generatePhrase, keysFromPhrase } from './phrase.ts'
export { ecdsaStubSignature, keyFromPrivateKey } from './privateKey.ts'
