import { defineContract, defineFromSignatures } from '../../../sdk/chain/contract.ts'
import { sparekeyPaymasterAbi } from '../../../sdk/userop/paymaster/contracts.generated.ts'

export const paymasterContract = defineContract(sparekeyPaymasterAbi)

/** An EntryPoint's. v0.6 has a narrower deposit, which is encoded the same. */
export const stakeContract = defineFromSignatures([
  'function getDepositInfo(address account) view returns (uint256 deposit, bool staked, uint112 stake, uint32 unstakeDelaySec, uint48 withdrawTime)',
  'function depositTo(address account) payable',
])
