export { type EntryPointVersion, entryPoints, entryPointVersion, getDeposit, getNonce } from './entryPoint.ts'
