export { sparekeyAccountAbi, sparekeyFactoryAbi, sparekeyFactoryBytecode } from './contracts.generated.ts'
export { type Deployment, deployDeterministic, deterministicAddress } from './deterministic.ts'
export { type AccountOrigin, accountAddress, deployContracts, factoryAddress } from './factory.ts'
