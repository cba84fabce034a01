// The accounts to beat: one owner, and no recovery.
import { dirname, join } from 'node:path'
import { zeroPadBytes } from 'ethers'
import { entryPoints } from '../../sdk/userop/index.ts'
import { entryPointArtifactPath } from '../../services/devnet/deployEntryPoints.ts'
import { type Arena, encodeCall, readArtifact } from './arena.ts'
import { compile } from './compile.ts'
import { type Contestant, simpleFormat } from './contestant.ts'

export async function enterSimpleAccounts({ deploy }: Arena): Promise<Contestant[]> {
  const contestants: Contestant[] = []
  for (const version of ['0.6', '0.7', '0.8'] as const) {
    const { bytecode } = readArtifact(join(dirname(entryPointArtifactPath(version)), 'SimpleAccountFactory.json'))
    const factory = await deploy(bytecode, entryPoints[version])
    contestants.push({ ...simpleFormat, name: 'SimpleAccount', version, factory })
  }
  return contestants
}

export async function enterSolady({ deploy }: Arena): Promise<Contestant> {
  const { SoladyAccount, ERC4337Factory } = compile('SoladyAccount.sol', ['SoladyAccount', 'ERC4337Factory'])
  return {
    ...simpleFormat,
    name: 'Solady ERC4337',
    version: '0.7',
    factory: await deploy(ERC4337Factory, await deploy(SoladyAccount)),
    // Its salt is the owner, followed by an index.
    factoryData: (owner) => encodeCall('createAccount(bytes32)', zeroPadBytes(owner, 32)),
  }
}
