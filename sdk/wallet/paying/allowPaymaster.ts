import { accountContract } from '../../account/index.ts'
import { erc20 } from '../../assets/index.ts'
import { isUnlimited } from '../../assets/isUnlimited.ts'
import type { Address } from '../../chain/index.ts'
import type { AccountOnChain } from '../accounts.ts'
import type { Context } from '../context.ts'
import { submit } from '../operations/submit.ts'

export interface FeeCap {
  token: Address
  spender: Address
  /** Zero ends the allowance. */
  cap: bigint
}

export async function allowPaymaster(
  context: Context,
  { account, chainId }: AccountOnChain,
  { token, spender, cap }: FeeCap,
): Promise<string> {
  if (cap < 0n || isUnlimited(cap)) throw new Error("A paymaster's allowance needs a cap. Choose a smaller amount.")
  const allowance = await erc20.read(context.networks.node(chainId), token, 'allowance', [account, spender])
  // Some tokens change an allowance only from zero.
  const amounts = allowance > 0n && cap > 0n ? [0n, cap] : [cap]
  const calls = amounts.map((amount) => ({
    to: token,
    value: 0n,
    data: erc20.encodeCall('approve', [spender, amount]),
  }))
  return (await submit(context, { origin: context.accounts.get(account), chainId, plan: { calls } })).id
}

export async function listPaymaster(
  context: Context,
  { account, chainId }: AccountOnChain,
  paymaster: Address,
  listed: boolean,
): Promise<string> {
  const calls = [{ to: account, value: 0n, data: accountContract.encodeCall('listPaymaster', [paymaster, listed]) }]
  return (await submit(context, { origin: context.accounts.get(account), chainId, plan: { calls } })).id
}
