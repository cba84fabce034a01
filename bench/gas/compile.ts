import { readFileSync } from 'node:fs'
import solc from 'solc'
import type { Hex } from '../../sdk/chain/index.ts'
import { packageFile } from '../../services/tools/packageFile.ts'

type Output = {
  errors?: { severity: string; formattedMessage: string }[]
  contracts: Record<string, Record<string, { evm: { bytecode: { object: string } } }>>
}

/** The creation code of contracts in or imported by a file of this folder, optimised for the least gas to run. */
export function compile<Name extends string>(file: string, names: Name[]): Record<Name, Hex> {
  const input = {
    language: 'Solidity',
    sources: { [file]: { content: readFileSync(new URL(file, import.meta.url), 'utf8') } },
    settings: {
      optimizer: { enabled: true, runs: 1_000_000 },
      evmVersion: 'prague',
      outputSelection: { '*': Object.fromEntries(names.map((name) => [name, ['evm.bytecode.object']])) },
    },
  }
  const fromSolady = (path: string): { contents: string } => ({
    contents: readFileSync(packageFile('solady', path.replace('solady/', '')), 'utf8'),
  })
  const output: Output = JSON.parse(solc.compile(JSON.stringify(input), { import: fromSolady }))
  const error = output.errors?.find(({ severity }) => severity === 'error')
  if (error) throw new Error(error.formattedMessage)
  const contracts = Object.values(output.contracts).flatMap(Object.entries)
  return Object.fromEntries(contracts.map(([name, { evm }]) => [name, `0x${evm.bytecode.object}`])) as Record<Name, Hex>
}
