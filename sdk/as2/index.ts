export { fileRegistryAbi, fileRegistryBytecode } from './contracts.generated.ts'
export { deployNotary, fileRegistryAddress, type NotaryAddresses } from './deployNotary.ts'
export {
  type Certification,
  certifyCall,
  type Page,
  type PageRange,
  readCertifications,
  readCertifiedFiles,
  receiptCertifies,
} from './fileRegistry.ts'
export { type FileDigest, type HashBlobOptions, hashBlob } from './hashBlob.ts'
