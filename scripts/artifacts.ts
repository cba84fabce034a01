// Writes the contracts' ABIs and bytecode as typed modules. With --check, fails if they are out of date.
// They are committed, so that a change of bytecode, and so of every address, shows in a diff.
import { execFileSync } from 'node:child_process'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { foundryBinary } from '../services/tools/foundry.ts'

/** The contracts of each module. Those that another contract creates need no bytecode of their own. */
const modules: Record<string, { name: string; bytecode: boolean }[]> = {
  'sdk/keys/contracts.generated.ts': [
    { name: 'PasskeyVerifier', bytecode: true },
    { name: 'ThresholdVerifier', bytecode: true },
  ],
  'sdk/account/contracts.generated.ts': [
    { name: 'SparekeyFactory', bytecode: true },
    { name: 'SparekeyAccount', bytecode: false },
  ],
  'sdk/as2/contracts.generated.ts': [{ name: 'FileRegistry', bytecode: true }],
}

function declarations({ name, bytecode }: { name: string; bytecode: boolean }): string {
  const artifact = JSON.parse(readFileSync(`${outFolder}/${name}.sol/${name}.json`, 'utf8'))
  const prefix = name.charAt(0).toLowerCase() + name.slice(1)
  const entries: string[] = artifact.abi.map(
    (entry: unknown) => `  ${JSON.stringify(entry, (key, value) => (key === 'internalType' ? undefined : value))},\n`,
  )
  const abi = `export const ${prefix}Abi = [\n${entries.join('')}] as const\n`
  return bytecode ? `${abi}\nexport const ${prefix}Bytecode: \`0x\${string}\` = '${artifact.bytecode.object}'\n` : abi
}

const outFolder = process.env.FOUNDRY_OUT ?? '.cache/forge/out'
execFileSync(foundryBinary('forge'), ['build', '--skip', 'test', '--skip', 'contracts/test/**'], { stdio: 'inherit' })

for (const [path, contracts] of Object.entries(modules)) {
  const source = ['// Written by `npm run artifacts` from contracts/.\n', ...contracts.map(declarations)].join('\n')
  if (!process.argv.includes('--check')) {
    writeFileSync(path, source)
  } else if (!existsSync(path) || readFileSync(path, 'utf8') !== source) {
    console.error(`${path} does not match the contracts. Run: npm run artifacts`)
    process.exitCode = 1
  }
}
