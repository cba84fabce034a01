export { cancelRequestCall, declineRequestCall, requestSignatureCall, signRequestCall } from './calls.ts'
export type { CheckedRequest } from './checkEnvelope.ts'
export { signatureRequestsAbi, signatureRequestsAddress } from './contracts.generated.ts'
export {
  createRequestEnvelope,
  type RequestDraft,
  type RequestEnvelope,
  requestIdOf,
  requestLimits,
} from './envelope.ts'
export {
  type OpenedRequestEnvelope,
  openRequestEnvelope,
  openRequestLink,
  writeRequestEnvelope,
  writeRequestLink,
} from './envelopeFile.ts'
export { type RequestFileMatch, type RequestVerdict, verifyRequestProof, writeRequestProof } from './proof.ts'
export {
  type RequestSigner,
  readReceivedRequests,
  readSentRequests,
  readSignatureRequest,
  type SignatureRequest,
} from './readRequests.ts'
export { type RequestEvent, readRequestTrail } from './readRequestTrail.ts'
