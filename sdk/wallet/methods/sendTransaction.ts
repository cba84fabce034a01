import * as v from 'valibot'
import * as wire from '../../chain/wire.ts'
import { errorCodes, ProviderError } from '../../protocol/index.ts'
import type { Context } from '../context.ts'
import { findRepeated, submit } from '../operations/submit.ts'
import type { ActivityEntry } from '../storage/activity.ts'
import { walletCodes } from './codes.ts'
import { callFields, callOf, omissible } from './dappCalls.ts'
import { type Caller, chainIdParam, defineMethod, requirePermission } from './method.ts'

const emptyList = v.nullish(v.pipe(v.array(v.unknown()), v.empty('cannot be sent by a smart account')))

// Gas, prices and the nonce are left out: a transaction's mean nothing for an operation.
const transaction = v.pipe(
  v.object({
    ...callFields,
    from: omissible(wire.address),
    input: omissible(wire.hex),
    chainId: omissible(chainIdParam),
    authorizationList: emptyList,
    blobVersionedHashes: emptyList,
  }),
  v.check(({ data, input }) => !data || !input || data === input, 'has both data and input, and they differ'),
)

/**
 * Resolves with the hash of the transaction that included the operation. It rejects if the operation failed, since
 * a dapp that asks its own node would be told that the bundle succeeded.
 */
export const sendTransaction = defineMethod(v.tuple([transaction]), async (context, caller, [request]) => {
  const { id } = findRepeated(context, caller) ?? (await askAndSend(context, caller, request))
  const outcome = await context.outbox.settled(id)
  if (outcome.state === 'confirmed') return outcome.transactionHash
  if (outcome.state !== 'failed') throw new ProviderError(walletCodes.notSent, outcome.reason)
  // Libraries know a revert by these words, and decode `data`.
  const { reason, transactionHash, revertData: data = '0x' } = outcome
  throw new ProviderError(errorCodes.internal, `execution reverted: ${reason}`, { transactionHash, data })
})

function askAndSend(
  context: Context,
  caller: Caller,
  request: v.InferOutput<typeof transaction>,
): Promise<ActivityEntry> {
  const { site, signal, token } = caller
  const { account, chainId } = requirePermission(context, site, request.from)
  if (request.chainId && request.chainId !== chainId) {
    throw new ProviderError(
      errorCodes.invalidParams,
      `The request is for chain ${request.chainId}; the wallet is on ${chainId}.`,
    )
  }
  const calls = [callOf(account, { ...request, data: request.data ?? request.input })]
  const origin = context.accounts.get(account)
  return submit(context, { site, signal, token, origin, chainId, plan: { calls } })
}
