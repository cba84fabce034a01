import { concat, getCreate2Address, getCreateAddress, keccak256, type Signer, toBeHex, ZeroHash } from 'ethers'
import { type Address, deployDeterministic, type Hex } from '../chain/index.ts'
import { remembered } from '../chain/remembered.ts'
import { deployBlsGateway } from '../keys/bls/gateway.ts'
import type { VerifierAddresses } from '../keys/index.ts'
import { deployVerifiers } from '../keys/verifiers.ts'

/**
 * The factory's address on every chain. Programs find their accounts by it, so a later factory gets another name.
 * Written out so that a wallet need not load the bytecode.
 */
export const factoryAddress: Address = '0x37334a1084a0a20c9a04DA97A343f5792187e692'

/** All that an account's address follows from. Store it with the address: a later release may have another factory. */
export interface AccountOrigin {
  factory: Address
  firstOwner: Address
  index: bigint
}

/** Deploys the factory, the account's code and the keys' verifiers, unless they are there. */
export async function deployContracts(
  signer: Signer,
): Promise<{ factory: Address; implementation: Address; blsGateway: Address } & VerifierAddresses> {
  const { sparekeyFactoryBytecode } = await import('./bytecode.generated.ts')
  const factory = await deployDeterministic(signer, { salt: ZeroHash as Hex, creationCode: sparekeyFactoryBytecode })
  const verifiers = await deployVerifiers(signer)
  // Also where it cannot verify yet: it starts to work on the day that the chain gains the precompiles.
  return {
    factory,
    implementation: implementationOf(factory),
    ...verifiers,
    blsGateway: await deployBlsGateway(signer),
  }
}

/** What the factory's `getAddress` returns, worked out without asking a node. */
export function accountAddress({ factory, firstOwner, index }: AccountOrigin): Address {
  const creationCode = concat(['0x604b3d8160093d39f3', accountCode(factory, firstOwner)])
  return getCreate2Address(factory, toBeHex(index, 32), keccak256(creationCode)) as Address
}

/** The code at an account's address. The opcodes are explained in contracts/account/AccountProxy.sol. */
export function accountCode(factory: Address, firstOwner: Address): Hex {
  const start = '0x36600a5734333d3da2005b3d3d3d3d363d3d37363d73'
  return concat([start, implementationOf(factory), '0x5af43d3d93803e603557fd5bf3', firstOwner]) as Hex
}

// A contract's first creation has nonce 1.
const implementationOf = remembered((factory: Address) => getCreateAddress({ from: factory, nonce: 1 }) as Address)
