// The one place where an operation is judged, priced and signed. Each dialect is a translation onto it.
import type { SigningKey } from 'ethers'
import type { Address, NodeClient } from '../../../sdk/chain/index.ts'
import * as wire from '../../../sdk/chain/wire.ts'
import {
  type BundlerClient,
  type EntryPointVersion,
  hashOperation,
  maxFee,
  type Operation,
  type Payment,
  toRpc,
} from '../../../sdk/userop/index.ts'
import { encodeQuote, paymasterGas, type QuoteTerms, tokenCost } from '../../../sdk/userop/paymaster/quoteData.ts'
import { badInput, codes, Fault } from '../../rpc/faults.ts'
import { signQuote } from '../chain/signQuote.ts'
import type { Claim, Ledger, Refusal as LedgerRefusal } from '../ledger/index.ts'
import { askCallback } from '../policy/askCallback.ts'
import { budgetOf } from '../policy/budgetOf.ts'
import { cached } from '../policy/cached.ts'
import type { ChainClock } from '../policy/chainClock.ts'
import { checkPreVerificationGas, checkTip } from '../policy/checkBundlerPay.ts'
import { type Credit, checkAllowance, checkBalance } from '../policy/checkCredit.ts'
import { acceptedToken, checkOperation } from '../policy/checkOperation.ts'
import { Refusal } from '../policy/Refusal.ts'
import { createTokenPrices, type TokenPrice } from '../policy/tokenPrices.ts'
import type { Access } from '../projects/findAccess.ts'
import { estimateLimits } from './estimateLimits.ts'
import { checkSignable, withPaymasterGas, withPostOpGas } from './gasLimits.ts'

export interface QuoteRequest {
  access: Access
  operation: Operation
  version: EntryPointVersion
  /** Whether the paymaster sets the gas limits, and the prices if there are none. */
  estimate: boolean
}

interface Service {
  chainId: number
  versions: readonly EntryPointVersion[]
  paymaster: Address
  /** The symbol of the chain's coin. */
  currency: string
}

/** The most that a token can be charged, at its price. */
export type Charge = Credit & TokenPrice

/** Whatever takes a payment throws a `Refusal` if it would not be served. */
export interface Quoter extends Service {
  canEstimate: boolean
  /** The operation, estimated if that was asked for. It is estimated as if sponsored, which needs no allowance. */
  measure(request: QuoteRequest): Promise<Operation>
  /** By the policy and the budget alone, whatever the account holds. */
  preview(request: QuoteRequest, payment: Payment): Promise<Charge | undefined>
  /** Reserves nothing, and asks no callback. */
  stub(request: QuoteRequest, payment: Payment): Promise<Operation>
  /** The signature leaves only once its greatest cost is reserved. */
  sign(request: QuoteRequest, payment: Payment): Promise<Operation>
}

export interface QuoterOptions extends Service {
  node: NodeClient
  bundler?: BundlerClient
  signer: SigningKey
  ledger: Ledger
  clock: ChainClock
  onSigned(way: Payment['way'], version: EntryPointVersion): void
}

/** An operation that the policy allows, with a stub of its quote. */
type Draft = { operation: Operation; terms: QuoteTerms; price?: TokenPrice }

const marketCacheMs = 2000
/** In hex digits. A quote does not cover the signature, so a padded one must not raise an estimate. */
const longestSignature = 2 + 2 * 2048

export function createQuoter(options: QuoterOptions): Quoter {
  const { chainId, versions, paymaster, currency, node, bundler, signer, ledger, clock, onSigned } = options
  const priceOf = createTokenPrices(node, clock.now)
  const marketPrice = cached(marketCacheMs, () => node.rpc('eth_gasPrice', [], wire.quantity))

  function withStub({ operation, version }: QuoteRequest, terms: QuoteTerms): Operation {
    if (!versions.includes(version)) throw badInput(`entryPoint is v${version}, which chain ${chainId} does not have`)
    return { ...withPaymasterGas(operation, version, terms.way), paymaster, paymasterData: encodeQuote(terms) }
  }

  async function draft(request: QuoteRequest, payment: Payment): Promise<Draft> {
    const { policy } = request.access
    checkOperation(policy, request.operation, payment, paymaster)
    if (payment.way !== 'prepaid' && policy.maxGasPriceWei === undefined) {
      checkTip(request.operation, await marketPrice(undefined))
    }
    const validUntil = clock.now() + policy.quoteSeconds
    if (payment.way === 'sponsored') {
      const terms = { ...payment, validUntil }
      return { operation: withStub(request, terms), terms }
    }
    const price = await priceOf(acceptedToken(policy, payment.token))
    const terms = { ...payment, validUntil, rate: price.rate, overheadGas: paymasterGas(payment.way).overhead }
    return { operation: withStub(request, terms), terms, price }
  }

  function estimate(stubbed: Operation, version: EntryPointVersion): Promise<Operation> {
    if (!bundler)
      throw new Fault(codes.rejectedByEntryPoint, 'This paymaster has no bundler, so it cannot estimate gas.')
    return estimateLimits({ node, bundler, chainId, version }, stubbed)
  }

  async function neededPreVerificationGas(stubbed: Operation, version: EntryPointVersion): Promise<bigint> {
    const signature = stubbed.signature.length > longestSignature ? '0x' : stubbed.signature
    return (await estimate({ ...stubbed, signature, preVerificationGas: 0n }, version)).preVerificationGas
  }

  async function estimatedDraft(request: QuoteRequest, payment: Payment): Promise<Draft> {
    const { access, version } = request
    if (request.estimate) await clock.catchUp()
    const first = await draft(request, payment)
    if (!request.estimate) return first
    const estimated = await estimate(first.operation, version).catch(async (error) => {
      // A bundler's words for an unpaid fee are "postOp reverted".
      await checkCredit(first, version, [checkBalance, checkAllowance])
      throw error
    })
    checkOperation(access.policy, estimated, payment, paymaster)
    return { ...first, operation: withPostOpGas(estimated, version, payment.way) }
  }

  function chargeOf({ operation, terms, price }: Draft, version: EntryPointVersion): Charge | undefined {
    if (terms.way === 'sponsored' || !price) return undefined
    const most = tokenCost(maxFee(operation, version), terms.rate)
    return { ...price, way: terms.way, token: terms.token, spender: paymaster, most }
  }

  async function checkCredit(
    drafted: Draft,
    version: EntryPointVersion,
    checks: (typeof checkBalance)[],
  ): Promise<void> {
    const credit = chargeOf(drafted, version)
    if (credit) for (const check of checks) await check(node, drafted.operation, credit)
  }

  async function checkBudget(request: QuoteRequest, drafted: Draft): Promise<void> {
    refuseFor(await ledger.wouldReserve(claimOf(request, drafted), budgetOf(request.access.policy)))
  }

  return {
    chainId,
    versions,
    paymaster,
    currency,
    canEstimate: bundler !== undefined,

    async measure(request) {
      await clock.catchUp()
      const stubbed = withStub(request, {
        way: 'sponsored',
        validUntil: clock.now() + request.access.policy.quoteSeconds,
      })
      return request.estimate ? estimate(stubbed, request.version) : request.operation
    },

    async preview(request, payment) {
      const drafted = await draft(request, payment)
      await checkBudget(request, drafted)
      return chargeOf(drafted, request.version)
    },

    async stub(request, payment) {
      await clock.catchUp()
      const drafted = await estimatedDraft(request, payment)
      await checkBudget(request, drafted)
      if (payment.way === 'postpaid') await checkCredit(drafted, request.version, [checkBalance])
      return drafted.operation
    },

    async sign(request, payment) {
      const { access, version } = request
      const drafted = await estimatedDraft(request, payment)
      checkSignable(drafted.operation, version, payment.way)
      await checkCredit(drafted, version, [checkBalance, checkAllowance])
      if (payment.way !== 'prepaid') {
        const { operation } = drafted
        await checkPreVerificationGas(operation, bundler && (() => neededPreVerificationGas(operation, version)))
      }
      if (payment.way === 'sponsored' && access.policy.callback) {
        // The project's server hears only of what would be signed otherwise.
        await checkBudget(request, drafted)
        await askCallback(access.policy.callback, toRpc({ ...drafted.operation, paymaster: undefined }, version))
      }

      const domain = { chainId, version }
      const signed = signQuote(signer, drafted.operation, domain, paymaster, drafted.terms)
      const quote = {
        ...claimOf(request, drafted),
        hash: hashOperation(signed, domain),
        validUntil: drafted.terms.validUntil,
        charge: chargeOf(drafted, version),
      }
      refuseFor(await ledger.reserve(quote, budgetOf(access.policy)))
      onSigned(payment.way, version)
      return signed
    },
  }
}

function claimOf({ access: { projectId, policyId }, version }: QuoteRequest, { operation, terms }: Draft): Claim {
  const { sender, nonce } = operation
  // A stub may have no prices yet, and a budget that is used up must refuse it too.
  return { version, sender, nonce, projectId, policyId, way: terms.way, wei: maxFee(operation, version) || 1n }
}

function refuseFor(refusal: LedgerRefusal | undefined): void {
  if (refusal) throw new Refusal(refusal.kind, refusal.reason)
}
