import { readFileSync } from 'node:fs'
import { ContractFactory, type InterfaceAbi, type Signer } from 'ethers'
import solc from 'solc'
import type { Address } from '../../sdk/chain/index.ts'

type Subject = 'StatelessKey' | 'StatefulKey' | 'RuleBreaker' | 'TwinFactory'
type Compiled = Record<Subject, { abi: InterfaceAbi; evm: { bytecode: { object: string } } }>

let compiled: Compiled | undefined

/** Deploys a contract of contracts/test/keys/TraceSubjects.sol. */
export async function deploySubject(signer: Signer, name: Subject, ...args: unknown[]): Promise<Address> {
  compiled ??= compile()
  const { abi, evm } = compiled[name]
  const contract = await new ContractFactory(abi, evm.bytecode.object, signer).deploy(...args)
  await contract.waitForDeployment()
  return contract.target as Address
}

function compile(): Compiled {
  const content = readFileSync(new URL('../../contracts/test/keys/TraceSubjects.sol', import.meta.url), 'utf8')
  const settings = { evmVersion: 'london', outputSelection: { '*': { '*': ['abi', 'evm.bytecode.object'] } } }
  const output = JSON.parse(
    solc.compile(JSON.stringify({ language: 'Solidity', sources: { subjects: { content } }, settings })),
  )
  if (!output.contracts) throw new Error(JSON.stringify(output.errors))
  return output.contracts.subjects
}
