import { readFileSync } from 'node:fs'
import { AbiCoder, concat, type Signer, ZeroHash } from 'ethers'
import { type Address, deployDeterministic, type Hex } from '../sdk/chain/index.ts'
import { type EntryPointVersion, entryPoints } from '../sdk/userop/index.ts'

/** The official SimpleAccountFactory of an EntryPoint. */
export function deploySimpleAccountFactory(signer: Signer, version: EntryPointVersion): Promise<Address> {
  const path = `../node_modules/entrypoint-v${version.replace('.', '')}/artifacts/SimpleAccountFactory.json`
  const { bytecode } = JSON.parse(readFileSync(new URL(path, import.meta.url), 'utf8'))
  const creationCode = concat([bytecode, AbiCoder.defaultAbiCoder().encode(['address'], [entryPoints[version]])]) as Hex
  return deployDeterministic(signer, { salt: ZeroHash as Hex, creationCode })
}
