// "Max": a plan whose amount follows from the fee, and so is known only with the quote.
import { encodeCalls } from '../../account/index.ts'
import { erc20 } from '../../assets/index.ts'
import type { Address, Hex, NodeClient } from '../../chain/index.ts'
import type { Call } from '../../userop/index.ts'
import type { Plan } from './plan.ts'

export function isSweep(plan: Plan): boolean {
  return 'calls' in plan && plan.sweeps === true
}

/** The token that the plan sweeps, if it is not the coin. */
export function sweptToken(plan: Plan): Address | undefined {
  return 'calls' in plan && plan.sweeps ? plan.calls.find(({ data }) => data !== '0x')?.to : undefined
}

/** @throws If the plan sweeps a token that the account does not hold. */
export async function readSweptToken(node: NodeClient, account: Address, plan: Plan): Promise<bigint | undefined> {
  const token = sweptToken(plan)
  const balance = token && (await erc20.read(node, token, 'balanceOf', [account]))
  if (balance === 0n) throw new Error('The account holds none of this token.')
  return balance
}

/** The plan with `value` as its amount, if it sweeps. Never with none, so that an account too poor for it is told. */
export function sweeping(plan: Plan, value: bigint): Plan {
  if (!('calls' in plan && plan.sweeps)) return plan
  const amount = value > 0n ? value : 1n
  function withAmount(call: Call): Call {
    const [recipient] = erc20.decodeCall('transfer', call.data) ?? []
    return recipient ? { ...call, data: erc20.encodeCall('transfer', [recipient, amount]) } : { ...call, value: amount }
  }
  return { ...plan, calls: plan.calls.map(withAmount) }
}

/** What is left of the balance once the EntryPoint has taken the greatest fee, first from the deposit. */
export function leftAfterFee(balance: bigint, { fee, deposit }: Record<'fee' | 'deposit', bigint>): bigint {
  return fee > deposit ? balance + deposit - fee : balance
}

/** An amount near the balance for the estimate. It has no zero byte, as those cost less than the real one's may. */
export function costliestNear(balance: bigint): bigint {
  return balance | BigInt(`0x${'01'.repeat(Math.ceil(balance.toString(16).length / 2))}`)
}

export function sweptCallData(plan: Plan): { callData: Hex } | undefined {
  return 'calls' in plan && plan.sweeps ? { callData: encodeCalls(plan.calls) } : undefined
}
