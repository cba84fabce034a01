export { accountContract, type Call, encodeCalls, factoryContract, ownerIntent } from './calls.ts'
export { sparekeyAccountAbi, sparekeyFactoryAbi, sparekeyFactoryBytecode } from './contracts.generated.ts'
export { type Deployment, deployDeterministic, deterministicAddress } from './deterministic.ts'
export { type AccountOrigin, accountAddress, deployContracts, factoryAddress } from './factory.ts'
