import { type Domain, maxFee, type Operation } from '../../userop/index.ts'
import { isSparekeyPaymaster } from '../../userop/paymaster/isSparekeyPaymaster.ts'
import { decodeQuote, tokenCost } from '../../userop/paymaster/quoteData.ts'
import type { Context } from '../context.ts'
import { effectsOf } from '../operations/effects.ts'
import type { Quote } from '../operations/quote.ts'
import { readReach, tokenAmount } from './reach.ts'

/** What an operation from another wallet costs its account, read from the operation and the chain alone. */
export async function costOfRequest(
  context: Context,
  { domain, operation }: { domain: Domain; operation: Operation },
): Promise<Pick<Quote, 'cost' | 'paying'>> {
  const { sender: account, callData, paymaster: spender, paymasterData = '0x' } = operation
  const { chainId, version } = domain
  const fee = maxFee(operation, version)
  if (!spender) return { cost: { type: 'coin', most: fee } }

  const terms = (await isSparekeyPaymaster(context.networks.node(chainId), spender)) && decodeQuote(paymasterData)
  const reach = terms ? [] : await readReach(context, { account, chainId, callData }, spender)
  const last = effectsOf(account, callData).findLast(({ type }) => type !== 'handOver')
  const approved = last?.type === 'approve' && last.spender === spender ? last : undefined
  const charge = terms
    ? terms.way !== 'sponsored' && { type: terms.way, token: terms.token, amount: tokenCost(fee, terms.rate) }
    : approved && { type: 'postpaid' as const, token: approved.token, amount: approved.amount }
  // Its approval stays among the effects: nothing proves who put it there.
  const known = { feeCalls: 0, validUntil: terms ? terms.validUntil : undefined }
  if (!charge) return { cost: { type: 'free', couldTake: reach }, paying: { ...known, way: { type: 'sponsored' } } }

  const { type, token, amount } = charge
  const most = await tokenAmount(context, chainId, token, amount)
  const couldTake = reach.filter((other) => other.token !== token || other.amount > amount)
  return {
    cost: { type: 'token', most, spender, approves: false, couldTake },
    paying: { ...known, way: { type, token }, most },
  }
}
