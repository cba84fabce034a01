import { AbiCoder, Contract, concat, NonceManager, type Signer, ZeroHash } from 'ethers'
import { type Deployment, deployDeterministic, deterministicAddress } from '../../../sdk/chain/deterministic.ts'
import type { Address, Hex } from '../../../sdk/chain/index.ts'
import { type EntryPointVersion, entryPoints } from '../../../sdk/userop/index.ts'
import { sparekeyPaymasterBytecode } from '../../../sdk/userop/paymaster/bytecode.generated.ts'
import { sparekeyPaymasterAbi } from '../../../sdk/userop/paymaster/contracts.generated.ts'

export interface PaymasterDeployment {
  signer: Address
  versions: readonly EntryPointVersion[]
  /** In wei, at each EntryPoint. Only what is missing to it is sent. */
  deposit: bigint
  /** Likewise. */
  stake: bigint
  unstakeDelaySeconds: number
}

const stakeManagerAbi = [
  'function depositTo(address) payable',
  'function getDepositInfo(address) view returns (uint256 deposit, bool staked, uint256 stake, uint32 delay, uint48 withdrawTime)',
]

/** Where the paymaster of this first owner and first signer is, on any chain. */
export function paymasterAddress(owner: Address, signer: Address): Address {
  return deterministicAddress(deploymentOf(owner, signer))
}

/** Deploys a paymaster that `owner` owns, funds it and stakes it. Does only what is not done yet. */
export async function deployPaymaster(owner: Signer, options: PaymasterDeployment): Promise<Address> {
  const { signer, versions, deposit, stake, unstakeDelaySeconds } = options
  const address = await deployDeterministic(owner, deploymentOf((await owner.getAddress()) as Address, signer))
  const sender = new NonceManager(owner)
  const addStake = new Contract(address, sparekeyPaymasterAbi, sender).getFunction('addStake')

  for (const version of versions) {
    const entryPoint = new Contract(entryPoints[version], stakeManagerAbi, sender)
    const held: { deposit: bigint; staked: boolean; stake: bigint; delay: bigint } =
      await entryPoint.getFunction('getDepositInfo')(address)
    if (held.deposit < deposit) {
      await (await entryPoint.getFunction('depositTo')(address, { value: deposit - held.deposit })).wait()
    }
    if (stake > 0n && (!held.staked || held.stake < stake || held.delay < unstakeDelaySeconds)) {
      // An EntryPoint never lets the delay shrink.
      const delay = Math.max(unstakeDelaySeconds, Number(held.delay))
      await (
        await addStake(entryPoints[version], delay, { value: held.stake < stake ? stake - held.stake : 0n })
      ).wait()
    }
  }
  return address
}

function deploymentOf(owner: Address, signer: Address): Deployment {
  const constructorArguments = AbiCoder.defaultAbiCoder().encode(['address', 'address'], [owner, signer])
  return { salt: ZeroHash as Hex, creationCode: concat([sparekeyPaymasterBytecode, constructorArguments]) as Hex }
}
