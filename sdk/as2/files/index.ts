export {
  type CertifiedFile,
  type CertifiedFileEvent,
  readCertifiedFiles,
  walkCertifiedFiles,
} from './certifiedFiles.ts'
export { fileRegistryAbi, fileRegistryAddress } from './contracts.generated.ts'
export {
  createFileBatch,
  type FileBatch,
  type FileProof,
  fileProofFormat,
  maxBatchFiles,
  parseFileProof,
  verifyFileProof,
} from './fileProof.ts'
export {
  type BatchDigest,
  type Certification,
  certifyCall,
  readCertifications,
  receiptCertifies,
} from './fileRegistry.ts'
export { type FileDigest, type HashBlobOptions, hashBlob } from './hashBlob.ts'
