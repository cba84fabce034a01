// An entry of its own, since the curve's code is heavy. What needs no curve is in `sparekey/keys`.
export { aggregateProofs, type BlsKey, blsKey, verifyBls } from './blsKey.ts'
export { blsDerivationMessage, blsKeyFromPhrase, blsKeyFromSigner } from './derive.ts'
