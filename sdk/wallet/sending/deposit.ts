// What the EntryPoints keep for the account: the part of each operation's greatest fee that was not used.

import { formatAmount, MissingContractError, roundAmount } from '../../chain/index.ts'
import { type Call, type EntryPointVersion, entryPoints, getDeposit, maxFee } from '../../userop/index.ts'
import type { AccountOnChain } from '../accounts.ts'
import type { Context } from '../context.ts'
import { depositContract } from '../operations/effects.ts'
import { explainFailure } from '../operations/explain.ts'
import { quoteOrder } from '../operations/quote.ts'
import { submit } from '../operations/submit.ts'

interface Deposit {
  version: EntryPointVersion
  amount: bigint
}

/** Of all the EntryPoints together. */
export async function readDeposit(context: Context, payer: AccountOnChain): Promise<bigint> {
  return (await depositsOf(context, payer)).reduce((sum, { amount }) => sum + amount, 0n)
}

/** Asks to move the deposits to the balance. @throws If that would cost about as much as it brings. */
export async function withdrawDeposit(context: Context, payer: AccountOnChain): Promise<string> {
  const { account, chainId } = payer
  const order = { origin: context.accounts.get(account), chainId }
  const callsFor = (deposits: readonly Deposit[]): Call[] =>
    deposits.map(({ version, amount }) => ({
      to: entryPoints[version],
      value: 0n,
      data: depositContract.encodeCall('withdrawTo', [account, amount]),
    }))

  const deposits = await depositsOf(context, payer)
  if (deposits.length === 0) throw new Error('The account has no deposit.')
  const trial = { calls: callsFor(deposits.map((deposit) => ({ ...deposit, amount: 1n }))) }
  const { domain, operation } = await quoteOrder(context, { ...order, plan: trial }, { fees: 'fast' }).catch(
    (cause) => {
      throw new Error(explainFailure(cause), { cause })
    },
  )
  // The EntryPoint takes the greatest fee from the deposit before the call, and no estimate allows for that.
  const fee = maxFee(operation, domain.version)
  const reserve = 2n * fee
  const spare = deposits
    .map(({ version, amount }) => ({ version, amount: version === domain.version ? amount - reserve : amount }))
    .filter(({ amount }) => amount > 0n)
  if (spare.length === 0) {
    const cost = `${formatAmount(roundAmount(fee, 3, 'up'))} ${context.networks.get(chainId).currency}`
    throw new Error(`Too little to withdraw: that alone could cost ${cost}. The deposit will pay your next fees.`)
  }
  return (await submit(context, { ...order, plan: { calls: callsFor(spare) } })).id
}

async function depositsOf({ networks }: Context, { account, chainId }: AccountOnChain): Promise<Deposit[]> {
  const deposits = await Promise.all(
    (Object.keys(entryPoints) as EntryPointVersion[]).map(async (version) => {
      const amount = await getDeposit(networks.node(chainId), version, account).catch((error) => {
        if (error instanceof MissingContractError) return 0n
        throw error
      })
      return { version, amount }
    }),
  )
  return deposits.filter(({ amount }) => amount > 0n)
}
