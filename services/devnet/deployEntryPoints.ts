import { readFileSync } from 'node:fs'
import type { Signer } from 'ethers'
import { deployDeterministic } from '../../sdk/chain/index.ts'
import { entryPoints } from '../../sdk/userop/index.ts'
import { packageFile } from '../tools/packageFile.ts'

type Version = keyof typeof entryPoints

/** The salts with which the official builds were deployed. */
const salts: Record<Version, `0x${string}`> = {
  '0.6': '0x0000000000000000000000000000000000000000000000000000000000000000',
  '0.7': '0x90d8084deab30c2a37c45e8d47f49f2f7965183cb6990a98943ef94940681de3',
  '0.8': '0x0a59dbff790c23c976a548690c27297883cc66b4c67024f9117b0238995e35e9',
}

/** The versions that a hardfork can run, the preferred one first. */
export function entryPointVersions(hardfork?: string): Version[] {
  return hardfork === 'london' ? ['0.6'] : ['0.7', '0.8', '0.6']
}

/** @throws If the package that holds this version is not installed. */
export function entryPointArtifactPath(version: Version): string {
  return packageFile(`entrypoint-v${version.replace('.', '')}`, 'artifacts/EntryPoint.json')
}

/** Puts the official EntryPoints at their canonical addresses, unless they are there, and returns those. */
export async function deployEntryPoints(signer: Signer, versions: Version[]): Promise<string[]> {
  for (const version of versions) {
    const { bytecode } = JSON.parse(readFileSync(entryPointArtifactPath(version), 'utf8'))
    const address = await deployDeterministic(signer, { salt: salts[version], creationCode: bytecode })
    if (address.toLowerCase() !== entryPoints[version].toLowerCase()) {
      throw new Error(`The installed EntryPoint v${version} is not the official build: it landed at ${address}.`)
    }
  }
  return versions.map((version) => entryPoints[version])
}
