export { sparekeyFactoryBytecode } from './bytecode.generated.ts'
export { accountContract, type Call, encodeCalls, factoryContract, ownerIntent } from './calls.ts'
export { sparekeyAccountAbi, sparekeyFactoryAbi } from './contracts.generated.ts'
export { type AccountOrigin, accountAddress, deployContracts, factoryAddress } from './factory.ts'
export { type AccountSearch, type FoundAccount, findAccounts, lookUpAccount } from './findAccounts.ts'
export {
  cancelNonceKey,
  cancelRecoveryCall,
  createContractCall,
  handOverCall,
  removeRecovererCall,
  setRecovererCall,
} from './ownerCalls.ts'
export { type RecoveryStep, recovererIntent } from './recovererIntent.ts'
export * from './sessions/index.ts'
export { type PreparedSignature, prepareSignature, signAsAccount } from './signatures.ts'
export { sparekeyAccount } from './smartAccount.ts'
export { type AccountStatus, type Recoverer, type RunningRecovery, readAccount } from './status.ts'
