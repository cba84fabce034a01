// A token may return `false` rather than revert, and then its operation succeeds all the same.
import { movementsIn } from '../../assets/index.ts'
import { receiptIn } from '../../userop/inclusion.ts'
import type { Context } from '../context.ts'
import type { Payment, Receipt } from '../storage/runs.ts'

/** Which of a confirmed entry's payments its tokens did not log. @throws If the node lacks the receipt. */
export async function readReceipt(
  { networks, outbox }: Context,
  entryId: string,
  payments: readonly Payment[],
): Promise<Receipt> {
  const { account, chainId, version, outcome } = outbox.get(entryId)
  const bundle = 'hash' in outcome && (await networks.node(chainId).getTransactionReceipt(outcome.transactionHash))
  const inclusion = bundle && receiptIn(bundle.logs, version, outcome.hash)
  if (!inclusion || inclusion.blockHash !== outcome.blockHash) {
    throw new Error('The node does not have the receipt of this part. Try again later.')
  }

  const logged = inclusion.logs.flatMap(movementsIn).filter(({ from, amount }) => from === account && amount > 0n)
  function takeLog({ to, amount, currency }: Payment, isExact: boolean): boolean {
    const at = logged.findIndex(
      (log) => log.address === currency.address && log.to === to && (!isExact || log.amount === amount),
    )
    return at >= 0 && logged.splice(at, 1).length > 0
  }
  // A log proves one row. Exact amounts go first, and then any, as some tokens keep a fee.
  const unlogged = payments
    .filter((payment) => payment.currency.address && !takeLog(payment, true))
    .filter((payment) => !takeLog(payment, false))
  return { blockHash: inclusion.blockHash, unloggedRows: unlogged.map(({ row }) => row) }
}
