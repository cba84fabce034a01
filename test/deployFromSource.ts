import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { ContractFactory, type InterfaceAbi, type Signer } from 'ethers'
import solc from 'solc'
import type { Address } from '../sdk/chain/index.ts'

type Compiled = Record<string, { abi: InterfaceAbi; evm: { bytecode: { object: string } } }>

/** Deploys the contracts of a file in contracts/test. It is compiled at the first use. */
export function deployFromSource<Name extends string>(
  path: string,
): (signer: Signer, name: Name, ...args: unknown[]) => Promise<Address> {
  let compiled: Compiled | undefined
  return async (signer, name, ...args) => {
    compiled ??= compile(path)
    const { abi, evm } = compiled[name] as Compiled[string]
    const contract = await new ContractFactory(abi, evm.bytecode.object, signer).deploy(...args)
    await contract.waitForDeployment()
    return contract.target as Address
  }
}

function compile(path: string): Compiled {
  const unit = `contracts/test/${path}`
  const content = readImport(unit).contents
  const settings = { evmVersion: 'london', outputSelection: { '*': { '*': ['abi', 'evm.bytecode.object'] } } }
  const output = JSON.parse(
    solc.compile(JSON.stringify({ language: 'Solidity', sources: { [unit]: { content } }, settings }), {
      import: readImport,
    }),
  )
  if (!output.contracts) throw new Error(JSON.stringify(output.errors))
  return output.contracts[unit]
}

function readImport(path: string): { contents: string } {
  const specifier = path.replace(/^contracts\//, '../$&').replace(/^openzeppelin\//, '@openzeppelin/contracts/')
  const file = createRequire(import.meta.url).resolve(specifier)
  return { contents: readFileSync(file, 'utf8') }
}
