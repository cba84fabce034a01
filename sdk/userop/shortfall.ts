import { formatAmount, isSameAddress, type StateOverrides } from '../chain/index.ts'
import { getDeposit } from './entryPoint.ts'
import { maxFee, type Operation } from './operation.ts'
import type { Route } from './route.ts'
import type { Call } from './smartAccount.ts'

/**
 * A sentence if the account cannot pay both the fee and what its calls send. A bundler may estimate the calls
 * with the whole balance, and then the operation lands, fails and pays.
 */
export async function findShortfall(
  { node, version }: Route,
  operation: Operation,
  calls: readonly Call[],
  overrides: StateOverrides = {},
): Promise<string | undefined> {
  const { sender } = operation
  let sent = 0n
  for (const { to, value, data } of calls) {
    if (!isSameAddress(to, sender)) sent += value
    // A call with data may bring in what later ones spend.
    if (data !== '0x') break
  }
  if (sent === 0n) return undefined

  const pretended = Object.entries(overrides).find(([address]) => isSameAddress(address, sender))?.[1].balance
  const [balance, deposit] = await Promise.all([
    pretended ?? node.getBalance(sender),
    getDeposit(node, version, sender),
  ])
  const fee = operation.paymaster ? 0n : maxFee(operation, version)
  const needed = sent + (fee > deposit ? fee - deposit : 0n)
  if (needed <= balance) return undefined
  return `The account holds ${formatAmount(balance)}, and this needs ${formatAmount(needed)}${fee ? ' with its fee' : ''}. Add funds or send less.`
}
