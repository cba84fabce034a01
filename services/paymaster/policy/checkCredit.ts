import { erc20 } from '../../../sdk/assets/index.ts'
import { type Address, formatAmount, type NodeClient } from '../../../sdk/chain/index.ts'
import type { Operation, TokenWay } from '../../../sdk/userop/index.ts'
import { Refusal } from './Refusal.ts'
import { isApproval, readCalls } from './readCalls.ts'

/** The most that an operation can be charged. */
export type Credit = { way: TokenWay; token: Address; spender: Address; most: bigint; symbol: string; decimals: number }

/** @throws {Refusal} If the account could not pay the fee out of what it holds now. */
export async function checkBalance(node: NodeClient, { sender }: Operation, credit: Credit): Promise<void> {
  const balance = await erc20.read(node, credit.token, 'balanceOf', [sender])
  if (balance > 0n && balance >= credit.most) return
  const [held, most] = [balance, credit.most].map(
    (amount) => `${formatAmount(amount, credit.decimals)} ${credit.symbol}`,
  )
  throw new Refusal('funds', `The account holds ${held}, and the fee may be up to ${most}.`)
}

/**
 * Catches a forgotten approval, which would undo the calls and leave a debt. It cannot stop an account that means
 * not to pay. A prepaid quote that could never land would hold the deposit and the daily cap for nothing.
 * @throws {Refusal}
 */
export async function checkAllowance(node: NodeClient, { sender, callData }: Operation, credit: Credit): Promise<void> {
  const isPostpaid = credit.way === 'postpaid'
  if (isPostpaid && (readCalls(callData)?.some((call) => isApproval(call, credit)) ?? true)) return
  const { token, spender, most, symbol, decimals } = credit
  if ((await erc20.read(node, token, 'allowance', [sender, spender])) >= most) return
  const fee = `${formatAmount(most, decimals)} ${symbol}`
  const when = isPostpaid ? 'before or in' : 'before'
  throw new Refusal('funds', `The account must approve ${fee} for ${spender}, ${when} this operation.`)
}
