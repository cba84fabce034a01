// Writes the contracts' ABIs and bytecode as typed modules. With --check, fails if they are out of date.
// They are committed, so that a change of bytecode, and so of every address, shows in a diff.
import { execFileSync } from 'node:child_process'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { concat, keccak256, ZeroHash, zeroPadValue } from 'ethers'
import { deterministicAddress } from '../sdk/chain/deterministic.ts'
import type { Address, Hex } from '../sdk/chain/primitives.ts'
import { foundryBinary } from '../services/tools/foundry.ts'

interface Contract {
  name: string
  /**
   * One that another contract creates needs no bytecode. An address spares its users the bytecode. `lateBytecode` gets
   * a module of its own, which the wallet loads only to deploy it.
   */
  with: 'abi' | 'bytecode' | 'lateBytecode' | 'address' | 'runtimeCode'
  /** The contracts whose addresses its constructor takes. */
  uses?: string[]
  /** The file's name, where it is not the contract's. */
  file?: string
}

const aggregation: Contract[] = [
  { name: 'AddressRegistry', with: 'lateBytecode' },
  { name: 'Expander', with: 'lateBytecode', uses: ['BlsGateway'] },
  { name: 'Decompressor', with: 'lateBytecode', uses: ['BlsGateway', 'AddressRegistry'] },
]

const modules: Record<string, Contract[]> = {
  'sdk/assets': [{ name: 'BalanceReader', with: 'bytecode' }],
  'sdk/keys': [
    { name: 'PasskeyVerifier', with: 'lateBytecode' },
    { name: 'ThresholdVerifier', with: 'lateBytecode' },
  ],
  'sdk/userop/paymaster': [{ name: 'SparekeyPaymaster', with: 'lateBytecode' }],
  'sdk/keys/bls': [{ name: 'BlsGateway', with: 'lateBytecode' }],
  'sdk/userop/aggregation': aggregation,
  'sdk/account': [
    { name: 'SparekeyFactory', with: 'lateBytecode' },
    { name: 'SparekeyAccount', with: 'abi' },
  ],
  'sdk/as2/files': [{ name: 'FileRegistry', with: 'address' }],
  'sdk/as2/identities': [
    { name: 'Identities', with: 'address' },
    { name: 'Authorities', with: 'address' },
  ],
  'sdk/as2/requests': [{ name: 'SignatureRequests', with: 'address' }],
  'sdk/as2/messages': [{ name: 'CertifiedMessages', with: 'address' }],
  'sdk/as2/clauses': [
    { name: 'PaymentClauses', with: 'address', uses: ['SignatureRequests'] },
    { name: 'TimeClauses', with: 'address', uses: ['SignatureRequests'] },
  ],
  'sdk/wallet/simulation': [{ name: 'Simulator', with: 'runtimeCode' }],
  'examples/whiteboard': [{ name: 'Whiteboard', with: 'bytecode' }],
  'services/devnet': ['TestToken', 'OldToken', 'TestKeys', 'TestTickets'].map((name) => ({
    name,
    with: 'bytecode',
    file: 'TestAssets',
  })),
}

function artifactOf({
  name,
  file = name,
}: Omit<Contract, 'with'>): { abi: unknown[] } & Record<'bytecode' | 'deployedBytecode', { object: Hex }> {
  return JSON.parse(readFileSync(`${outFolder}/${file}.sol/${name}.json`, 'utf8'))
}

function creationCodeOf(contract: Omit<Contract, 'with'>): Hex {
  const addresses = (contract.uses ?? []).map((name) => zeroPadValue(addressOf({ name }), 32))
  return concat([artifactOf(contract).bytecode.object, ...addresses]) as Hex
}

function addressOf(contract: Omit<Contract, 'with'>): Address {
  return deterministicAddress({ salt: ZeroHash as Hex, creationCode: creationCodeOf(contract) })
}

function prefixOf({ name }: Contract): string {
  return name.charAt(0).toLowerCase() + name.slice(1)
}

function hex(contract: Contract, suffix: string, value: Hex): string {
  return `export const ${prefixOf(contract)}${suffix}: \`0x\${string}\` = '${value}'\n`
}

function declarations(contract: Contract): string {
  const entries = artifactOf(contract).abi.map(
    (entry) => `  ${JSON.stringify(entry, (key, value) => (key === 'internalType' ? undefined : value))},\n`,
  )
  const parts = [`export const ${prefixOf(contract)}Abi = [\n${entries.join('')}] as const\n`]
  if (contract.with === 'runtimeCode') parts.push(hex(contract, 'Code', artifactOf(contract).deployedBytecode.object))
  else if (contract.with === 'bytecode' || contract.with === 'address')
    parts.push(hex(contract, 'Bytecode', creationCodeOf(contract)))
  if (contract.with === 'address') parts.push(hex(contract, 'Address', addressOf(contract)))
  return parts.join('\n')
}

const outFolder = process.env.FOUNDRY_OUT ?? '.cache/forge/out'
execFileSync(foundryBinary('forge'), ['build', '--skip', 'test', '--skip', 'contracts/test/**'], { stdio: 'inherit' })

const files = Object.entries(modules).map(([folder, contracts]): [string, string[]] => [
  `${folder}/contracts.generated.ts`,
  contracts.map(declarations),
])
for (const [folder, contracts] of Object.entries(modules)) {
  const late = contracts.filter((contract) => contract.with === 'lateBytecode')
  const parts = late.map((contract) => hex(contract, 'Bytecode', creationCodeOf(contract)))
  if (parts.length > 0) files.push([`${folder}/bytecode.generated.ts`, parts])
}
// Apart from the ABIs, which a bundler would otherwise put in the wallet's first load with them.
const notaryAddresses = Object.entries(modules)
  .flatMap(([folder, contracts]) => (folder.startsWith('sdk/as2/') ? contracts : []))
  .map((contract) => `  ${contract.name}: '${addressOf(contract)}',\n`)
files.push([
  'sdk/as2/addresses.generated.ts',
  [`export const notaryAddresses = {\n${notaryAddresses.join('')}} as const\n`],
])
const gateway: Contract = { name: 'BlsGateway', with: 'abi' }
files.push(['sdk/keys/bls/address.generated.ts', [hex(gateway, 'Address', addressOf(gateway))]])
const aggregationAddresses = aggregation.map((contract) => `  ${prefixOf(contract)}: '${addressOf(contract)}',\n`)
files.push([
  'sdk/userop/aggregation/addresses.generated.ts',
  [`export const aggregationAddresses = {\n${aggregationAddresses.join('')}} as const\n`],
])
const paymaster: Contract = { name: 'SparekeyPaymaster', with: 'abi' }
files.push([
  'sdk/userop/paymaster/codeHash.generated.ts',
  [hex(paymaster, 'CodeHash', keccak256(artifactOf(paymaster).deployedBytecode.object) as Hex)],
])

for (const [path, parts] of files) {
  const source = ['// Written by `npm run artifacts` from contracts/.\n', ...parts].join('\n')
  if (!process.argv.includes('--check')) {
    writeFileSync(path, source)
  } else if (!existsSync(path) || readFileSync(path, 'utf8') !== source) {
    console.error(`${path} does not match the contracts. Run: npm run artifacts`)
    process.exitCode = 1
  }
}
