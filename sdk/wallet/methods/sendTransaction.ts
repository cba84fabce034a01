import * as v from 'valibot'
import type { Call } from '../../account/index.ts'
import * as wire from '../../chain/wire.ts'
import { errorCodes, ProviderError } from '../../protocol/index.ts'
import { hasPowerOver } from '../operations/effects.ts'
import { submit } from '../operations/submit.ts'
import { defineMethod, requirePermission } from './method.ts'

// Gas, prices and the nonce are left out: a transaction's mean nothing for an operation.
const transaction = v.pipe(
  v.object({
    from: v.nullish(wire.address),
    to: wire.address,
    value: v.nullish(wire.quantity, 0),
    data: v.nullish(wire.hex),
    input: v.nullish(wire.hex),
    chainId: v.nullish(wire.quantity),
  }),
  v.check(({ data, input }) => !data || !input || data === input, 'has both data and input, and they differ'),
)

/** Resolves with the hash of the transaction that included the operation, and only if the operation succeeded. */
export const sendTransaction = defineMethod(v.tuple([transaction]), async (context, { site, signal }, [request]) => {
  const { account, chainId } = requirePermission(context, site)
  if (request.from && request.from !== account) {
    throw new ProviderError(errorCodes.unauthorized, `${request.from} is not the connected account.`)
  }
  if (request.chainId != null && request.chainId !== BigInt(chainId)) {
    throw new ProviderError(
      errorCodes.invalidParams,
      `The request is for chain ${request.chainId}; the wallet is on ${chainId}.`,
    )
  }
  const call: Call = { to: request.to, value: request.value, data: request.data ?? request.input ?? '0x' }
  if (hasPowerOver(account, call.to)) {
    throw new ProviderError(errorCodes.unauthorized, 'A dapp may not call the account itself or an EntryPoint.')
  }

  const origin = context.accounts.get(account)
  const outcome = await submit(context, { site, signal, origin, chainId, plan: { calls: [call] } })
  context.lookout.check(origin, context.networks.get(chainId)).catch(() => {})
  if (outcome.state === 'confirmed') return outcome.transactionHash
  const data = outcome.state === 'failed' ? { transactionHash: outcome.transactionHash } : undefined
  throw new ProviderError(errorCodes.internal, outcome.reason, data)
})
