import type { Address, NodeClient } from '../../../sdk/chain/index.ts'
import { type EntryPointVersion, entryPoints } from '../../../sdk/userop/index.ts'
import { isSparekeyPaymaster } from '../../../sdk/userop/paymaster/isSparekeyPaymaster.ts'
import { refusePublicKey } from '../../devnet/refusePublicKey.ts'
import { paymasterContract } from './contracts.ts'

export type Chain = { chainId: number; versions: EntryPointVersion[] }
export type Roles = { signer: Address; owner?: Address }

/** @throws If the chain has no EntryPoint, or it is not the devnet and anyone knows one of the keys. */
export async function inspectChain(node: NodeClient, { signer, owner }: Roles): Promise<Chain> {
  const chainId = Number(await node.chainId())
  refusePublicKey(chainId, 'signer key', signer)
  if (owner) refusePublicKey(chainId, 'owner key', owner)

  const versions: EntryPointVersion[] = []
  for (const version of Object.keys(entryPoints) as EntryPointVersion[]) {
    if ((await node.getCode(entryPoints[version])) !== '0x') versions.push(version)
  }
  if (versions.length === 0) throw new Error(`Chain ${chainId} has no EntryPoint; check that this is the right node.`)
  return { chainId, versions }
}

/** @throws Unless `paymaster` is our contract, and gives the keys their roles. */
export async function checkContract(
  node: NodeClient,
  chainId: number,
  paymaster: Address,
  roles: Roles,
): Promise<void> {
  if ((await node.getCode(paymaster)) === '0x') {
    throw new Error(
      `Chain ${chainId} has no contract at ${paymaster}; run sparekey paymaster deploy, or check the node.`,
    )
  }
  if (!(await isSparekeyPaymaster(node, paymaster))) {
    throw new Error(`The contract at ${paymaster} is not this release's Sparekey paymaster.`)
  }
  if (!(await paymasterContract.read(node, paymaster, 'isSigner', [roles.signer]))) {
    throw new Error(`${roles.signer} is not a signer of the paymaster at ${paymaster}; check the signer key.`)
  }
  const owner = await paymasterContract.read(node, paymaster, 'owner', [])
  refusePublicKey(chainId, "paymaster's owner", owner)
  if (roles.owner && roles.owner !== owner) {
    throw new Error(`The paymaster at ${paymaster} is owned by ${owner}, not by the owner key ${roles.owner}.`)
  }
}
