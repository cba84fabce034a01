import type { Address, Hex, StateOverrides } from '../../chain/index.ts'
import { remembered } from '../../chain/remembered.ts'
import { maxFee, type Operation } from '../operation.ts'
import type { Route } from '../route.ts'
import type { Call } from '../smartAccount.ts'
import { checkFields } from './checkFields.ts'
import { estimateWithoutStub, estimateWithStub, withoutPaymaster } from './estimatePaid.ts'
import { isSparekeyPaymaster } from './isSparekeyPaymaster.ts'
import { PaymasterError } from './PaymasterError.ts'
import type { Paymaster, PaymasterFields, Payment, TokenOffer } from './paymaster.ts'
import { type Charge, planTokenCharge } from './tokenCharge.ts'

export interface PayOptions {
  paymaster: Paymaster
  payment: Payment
  /** The token's offer that the user saw. Without it the paymaster is asked for one. */
  offer?: TokenOffer
  /** The most that may be charged, in the token's smallest units. */
  maxCharge?: bigint
  /** Call data for the operation's calls and then `approvals`. Needed to pay after. */
  callDataWith?(approvals: Call[]): Hex
  /** State to pretend for the estimate. */
  overrides?: StateOverrides
  /** Leaves the gas limits to the draft and `adjust`. */
  skipEstimate?: boolean
  /** The last chance to change limits, prices or the nonce: a quote's signature covers them. */
  adjust?(estimated: Operation): Operation
  /** Stops before the quote, and so uses up no budget. The result shows the price, and cannot be sent. */
  stubOnly?: boolean
}

export interface PaidOperation {
  operation: Operation
  charge?: Charge
  /** The last second, in Unix time, at which it can land. Known only for our own contract. */
  validUntil?: number
  /** What a sponsor calls itself in its stub, which nothing vouches for. */
  sponsorName?: string
}

const mostRebuilds = 3
const mostQuotes = 3
/** How far a quote's own limits and fees may multiply the estimate. Even sponsored, they count against a key's allowance. */
const mostGrowth = { sponsored: 10n, prepaid: 3n, postpaid: 3n }

/**
 * Takes a draft with its nonce and prices through stub, estimate, approval and quote. Only the signature is left.
 * @throws {PaymasterError} If the fee cannot be paid this way. No other way is ever tried.
 * @throws {RpcError} If the bundler refuses the estimate.
 */
export async function payThrough(route: Route, draft: Operation, options: PayOptions): Promise<PaidOperation> {
  const { payment, callDataWith, maxCharge = 0n } = options
  if (!Object.hasOwn(mostGrowth, payment.way)) throw new RangeError('way must be sponsored, prepaid or postpaid.')
  if (payment.way === 'postpaid' && !callDataWith) throw new RangeError('Paying after needs callDataWith.')
  if (typeof maxCharge !== 'bigint' || maxCharge < 0n) throw new RangeError('maxCharge must be a bigint, from 0.')

  for (let rebuilds = 0; ; rebuilds++) {
    try {
      return await build(route, withoutPaymaster(draft), options)
    } catch (error) {
      if (!(error instanceof PaymasterError) || error.kind !== 'expired' || rebuilds === mostRebuilds) throw error
    }
  }
}

async function build(route: Route, draft: Operation, options: PayOptions): Promise<PaidOperation> {
  const { paymaster, payment, overrides, callDataWith, adjust = (estimated) => estimated } = options
  const isOurs = remembered((contract: Address) => isSparekeyPaymaster(route.node, contract))
  const plan =
    payment.way === 'sponsored' ? undefined : await planTokenCharge(route, draft, { ...options, payment, isOurs })
  const asked = { payment, offer: plan?.offer, isOurs }
  const approving = (operation: Operation, approvals: Call[] = []): Operation =>
    callDataWith && approvals.length > 0 ? { ...operation, callData: callDataWith(approvals) } : operation

  const trial = approving(draft, plan?.trialApprovals)
  const stub = await paymaster.stub(trial, route, payment)
  const stubValidUntil = stub && (await checkFields(stub, asked))
  // Until the quote, prices stay the caller's.
  const stubbed = stub ? { ...withFields(trial, stub), ...pricesOf(trial) } : trial
  const estimate = (): Promise<Operation> =>
    stub
      ? estimateWithStub(route, stubbed, payment.way, overrides)
      : estimateWithoutStub(route, trial, payment.way, overrides)
  const estimated = adjust(options.skipEstimate ? stubbed : await estimate())
  // Only an operation that names a paymaster counts the gas reserved for one.
  const own = { ...estimated, paymaster: estimated.paymaster ?? plan?.offer.spender ?? draft.sender }

  const named = !plan && stub?.sponsorName ? { sponsorName: stub.sponsorName } : {}
  let most = plan?.costOf(own) ?? 0n
  let basis = estimated
  for (let quotes = 1; ; quotes++) {
    const charge = plan && { charge: plan.chargeOf(most) }
    const request = approving(basis, plan?.approvalsOf(most))
    if (options.stubOnly) return { operation: request, ...charge, ...named }

    // A final stub was given for the calls and the nonce that it saw.
    const isFinal = stub?.isFinal && request.callData === trial.callData && request.nonce === trial.nonce
    const fields = isFinal ? stub : await paymaster.quote(request, route, payment)
    const validUntil = isFinal ? stubValidUntil : await checkFields(fields, asked)
    const operation = withFields(request, fields)
    if (maxFee(operation, route.version) > maxFee(own, route.version) * mostGrowth[payment.way]) {
      throw new PaymasterError(
        'overpriced',
        "The paymaster's gas limits and fees are far above the bundler's estimate.",
      )
    }

    const expiry = validUntil && { validUntil }
    if (!plan) return { operation, ...expiry, ...named }
    const cost = plan.costOf(operation)
    if (payment.way === 'prepaid') return { operation, charge: plan.chargeOf(cost), ...expiry }
    if (cost <= most) return { operation, ...charge, ...expiry }

    // Its own limits need a larger approval, which is part of what it signs. The margin is for its next estimate.
    if (quotes === mostQuotes) {
      throw new PaymasterError('overpriced', 'The paymaster keeps raising its fee past the approval.')
    }
    const { maxCharge } = options
    most = cost + cost / 20n
    if (maxCharge !== undefined && most > maxCharge && cost <= maxCharge) most = maxCharge
    basis = stub ? operation : withoutPaymaster(operation)
  }
}

/** Field by field, since a `Paymaster` may be anyone's code. */
function withFields(operation: Operation, fields: PaymasterFields): Operation {
  const names = [
    'paymaster',
    'paymasterData',
    'paymasterVerificationGasLimit',
    'paymasterPostOpGasLimit',
    'callGasLimit',
    'verificationGasLimit',
    'preVerificationGas',
    'maxFeePerGas',
    'maxPriorityFeePerGas',
  ] as const
  const given = names.flatMap((name) => (fields[name] === undefined ? [] : [[name, fields[name]]]))
  return { ...operation, ...Object.fromEntries(given) }
}

function pricesOf({ maxFeePerGas, maxPriorityFeePerGas }: Operation): Partial<Operation> {
  return { maxFeePerGas, maxPriorityFeePerGas }
}
