import { sessionAccount } from 'sparekey/account'
import { type NotaryCall, tryClauseCall } from 'sparekey/as2'
import { createAccountClient, explainOperationError, maxFee, openRoute } from 'sparekey/userop'
import type { Dapp, Report } from '../page/dapp.ts'
import { confirmedSends } from '../wallets/send.ts'
import { readLoggingKey } from './loggingKey.ts'

/**
 * Makes the call with this browser's session key, straight through the bundler.
 * @returns False, with nothing signed, if there is no key that can. The wallet must then be asked.
 */
export async function logUnprompted(dapp: Dapp, call: NotaryCall, report: Report): Promise<boolean> {
  const address = dapp.wallets.account.value
  const { key, grant } = (address && (await readLoggingKey(dapp, address))) || {}
  if (!address || !key || grant?.state !== 'active') return false
  await tryClauseCall(dapp.node, address, call)

  report('Logging with the session key')
  const account = sessionAccount(address, key)
  const calls = [{ ...call, value: 0n }]
  const route = await openRoute(dapp.network).catch(() => undefined)
  const client = route && createAccountClient(route, account)
  const operation = await client?.prepare(calls).catch(() => undefined)
  if (!route || !client || !operation || maxFee(operation, route.version) > grant.feeAllowance) return false

  // With the limits and prices that were just held against the allowance.
  const { maxFeePerGas, maxPriorityFeePerGas } = operation
  const receipt = await client
    .send(calls, { gas: operation, fees: { maxFeePerGas, maxPriorityFeePerGas } })
    .catch((cause) => {
      throw new Error(explainOperationError(cause, account), { cause })
    })
    .finally(() => confirmedSends.value++)
  if (!receipt.success) throw new Error('The entry failed on the chain. Look at the clause, then try again.')
  return true
}
