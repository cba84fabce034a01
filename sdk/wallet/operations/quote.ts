import { type AccountStatus, accountAddress, readAccount } from '../../account/index.ts'
import { estimationOf } from '../../keys/estimation.ts'
import { hasP256Precompile, type KeyDescriptor } from '../../keys/index.ts'
import { estimateOperation } from '../../userop/build.ts'
import {
  type Domain,
  findEntryPoint,
  getNonce,
  maxFee,
  type Operation,
  preparePlainOperation,
  type Route,
} from '../../userop/index.ts'
import type { Choice } from '../approvals.ts'
import { requireVerifiable } from '../blsSupport.ts'
import type { Context } from '../context.ts'
import type { Cost } from '../paying/ways.ts'
import type { ActivityEntry, Paying, Sharing } from '../storage/activity.ts'
import { isSameSlot } from './entries.ts'
import type { Facts } from './forecasts.ts'
import { requireFunds } from './funds.ts'
import { lowerAllowances } from './lowerAllowances.ts'
import { intentOf, nonceKeyOf, type Order, type Plan } from './plan.ts'
import { pricesFor, type Speeds, speedsFor } from './speeds.ts'
import { costliestNear, leftAfterFee, readSweptToken, sweeping, sweptCallData, sweptToken } from './sweep.ts'

/** An operation that is ready to be signed, exactly as the user will see it. Priced at zero, it needs no bundler. */
export interface Quote {
  domain: Domain
  operation: Operation
  signer: KeyDescriptor
  blockNumber: bigint
  cost: Cost
  /** Absent where the account pays in the coin. */
  paying?: Paying
  /** Present where it is priced for the aggregator's bundle. */
  sharing?: Sharing
  /** When a paymaster's quote is too near its end to be sent, by this computer's clock. */
  renewAt?: number
  /** What a sponsor calls itself. */
  sponsorName?: string
}

/** An order that the account can carry out, estimated but not yet paid for. Every way to pay begins from it. */
export interface Draft extends Pick<Quote, 'domain' | 'operation' | 'signer'> {
  route: Route
  facts: Facts
  /** With the user's caps. */
  plan: Plan
  /** The account's balance of a token that the plan sweeps. */
  sweptBalance?: bigint
  /** Gives an estimate the room that the signer needs. `operation` has it already. */
  adjust(estimated: Operation): Operation
  /** As `operation` was before its estimate. */
  bare: Operation
  speeds: Speeds
}

/** An earlier operation must land first, as it holds the nonce or creates the account. */
export class NotYetError extends Error {
  override readonly name = 'NotYetError'
  readonly earlier: ActivityEntry

  constructor(earlier: ActivityEntry) {
    super('An earlier operation of this account has not landed yet.')
    this.earlier = earlier
  }
}

/** The nonce of the entry that the order continues has been used. */
export class SlotGoneError extends Error {
  override readonly name = 'SlotGoneError'
}

/** More than any fee, so that an empty account can still be told what it needs. */
const pretendedFunds = 10n ** 24n
/** ERC-7562's limit. */
const maxVerificationGas = 500_000n

/** In the coin, or by a plain transaction. @throws With a sentence for the user, if that cannot be done. */
export async function quoteOrder(context: Context, order: Order, choice: Choice): Promise<Quote> {
  return choice.plain
    ? quotePlain(context, order, choice)
    : quoteInCoin(context, await draftOrder(context, order, choice))
}

/** @throws With the amounts, if the account has too little of the coin. */
export function quoteInCoin({ networks }: Context, draft: Draft): Quote {
  const { domain, operation, signer, plan, sweptBalance } = draft
  const { status, deposit, blockNumber } = draft.facts
  const fee = maxFee(operation, domain.version)
  const priced = sweeping(plan, sweptBalance ?? leftAfterFee(status.balance, { fee, deposit }))
  requireFunds(networks.get(domain.chainId), status, priced, { fee, deposit })
  const cost: Cost = { type: 'coin', most: fee }
  return { domain, operation: { ...operation, ...sweptCallData(priced) }, signer, blockNumber, cost }
}

/** @throws With a sentence for the user, if no way to pay would make the order work. */
export async function draftOrder(context: Context, asked: Order, choice: Choice): Promise<Draft> {
  const { order, nonceKey } = chosenOrder(context, asked, choice)
  const { networks, forecasts, outbox } = context
  const { origin, chainId, plan, continues } = order
  const usual = await networks.route(chainId)
  const route: Route = { ...usual, version: continues?.version ?? usual.version }
  const domain = { chainId, version: route.version }

  function draftFrom({ status, nonce, market, precompile }: Facts, sweptBalance?: bigint): Operation {
    const { stubSignature } = estimationOf(signerOf(context, order, status), { precompile })
    const drafted = { ...order, plan: sweeping(plan, sweptBalance ?? costliestNear(status.balance)) }
    const { sender, callData, creation } = intentOf(drafted, status, stubSignature)
    const noLimits = { callGasLimit: 0n, verificationGasLimit: 0n, preVerificationGas: 0n }
    const fees = pricesFor(market, choice.fees, continues)
    return {
      sender,
      nonce,
      ...(!status.deployed && creation),
      callData,
      ...noLimits,
      ...fees,
      signature: stubSignature,
    }
  }

  // The estimate begins on a guess, which saves a round trip whenever the facts bear it out.
  const guess =
    outbox.pending.value.length === 0 && !sweptToken(plan) && forecasts.guess(route, accountAddress(origin), nonceKey)
  const early = guess && (async () => estimate(route, draftFrom(guess), guess))().catch(() => undefined)

  const [facts, sweptBalance] = await Promise.all([
    forecasts.read(route, origin, nonceKey),
    readSweptToken(route.node, accountAddress(origin), plan),
  ])
  const { status, precompile } = facts
  await requireTurn(context, order, status, { ...domain, nonce: facts.nonce })
  const signer = signerOf(context, order, status)
  await requireVerifiable(networks, chainId, signer)
  const bare = draftFrom(facts, sweptBalance)
  requireFunds(networks.get(chainId), status, sweeping(plan, status.balance))

  const guessed = await early
  const limits = guessed && isGoodFor(guessed, bare) ? guessed : await estimate(route, bare, facts)
  const speeds = speedsFor(facts.market, continues, { isSlow: isSlow(signer) })
  const { fees = 'standard' } = choice
  const { maxFeePerGas } = typeof fees === 'object' ? bare : speeds[fees]
  function adjust(estimated: Operation): Operation {
    const gas = estimated.verificationGasLimit + estimationOf(signer, { precompile }).extraVerificationGas
    return { ...estimated, verificationGasLimit: gas < maxVerificationGas ? gas : maxVerificationGas, maxFeePerGas }
  }
  const { callGasLimit, verificationGasLimit, preVerificationGas } = limits
  const operation = adjust({ ...bare, callGasLimit, verificationGasLimit, preVerificationGas })
  return { route, domain, facts, plan, sweptBalance, signer, bare, operation, adjust, speeds }
}

export function estimate(route: Route, draft: Operation, { status }: Facts): Promise<Operation> {
  return estimateOperation(route, draft, { [status.address]: { balance: status.balance + pretendedFunds } })
}

/** Whether a quote of an earlier draft would no longer get in. */
export function isStale(
  { operation, sharing }: Quote,
  { bare, facts: { market } }: Draft,
  choice: Choice = {},
): boolean {
  if (operation.nonce !== bare.nonce || operation.factory !== bare.factory) return true
  if (typeof choice.fees === 'object') return false
  const { baseFeePerGas = market.gasPrice, floor } = market
  const least = sharing || !floor ? 0n : floor.maxFeePerGas
  return operation.maxFeePerGas < baseFeePerGas || operation.maxFeePerGas < least
}

/** Whether its signature comes from other people, perhaps days later. */
export function isSlow({ kind }: KeyDescriptor): boolean {
  return kind === 'threshold' || kind === 'remote'
}

function chosenOrder({ outbox }: Context, asked: Order, choice: Choice): { order: Order; nonceKey: bigint } {
  const order = { ...asked, plan: lowerAllowances(asked.plan, choice.caps) }
  return { order, nonceKey: nonceKeyOf(order, choice.ahead ? outbox.pending.value : []) }
}

async function quotePlain(context: Context, asked: Order, choice: Choice): Promise<Quote> {
  const { order, nonceKey } = chosenOrder(context, asked, choice)
  const { origin, chainId, continues } = order
  const node = context.networks.node(chainId)
  const [status, precompile, blockNumber, version, sweptBalance] = await Promise.all([
    readAccount(node, origin),
    hasP256Precompile(node),
    node.blockNumber(),
    continues?.version ?? findEntryPoint(node),
    readSweptToken(node, accountAddress(origin), order.plan),
  ])
  const domain = { chainId, version }
  const nonce = await getNonce(node, version, status.address, nonceKey)
  await requireTurn(context, order, status, { ...domain, nonce })

  const signer = signerOf(context, order, status)
  await requireVerifiable(context.networks, chainId, signer)
  const plan = sweeping(order.plan, sweptBalance ?? status.balance)
  const intent = {
    ...intentOf({ ...order, plan }, status, estimationOf(signer, { precompile }).stubSignature),
    nonceKey,
  }
  requireFunds(context.networks.get(chainId), status, plan)
  const verificationGasLimit = maxVerificationGas * BigInt(1 + (signer.kind === 'threshold' ? signer.threshold : 1))
  const operation = await preparePlainOperation({ ...domain, node }, intent, { verificationGasLimit })
  return { domain, signer, blockNumber, operation: { ...operation, nonce }, cost: { type: 'coin', most: 0n } }
}

function signerOf({ keys }: Context, { plan }: Order, { owner }: AccountStatus): KeyDescriptor {
  return keys.describe('step' in plan ? plan.step.key : owner)
}

/** @throws Unless an operation with this nonce is the one that the chain and the wallet expect next. */
async function requireTurn(
  { networks, outbox }: Context,
  { origin, continues }: Order,
  { address: account, deployed }: AccountStatus,
  next: Domain & { nonce: bigint },
): Promise<void> {
  const { chainId } = next
  if (continues && next.nonce > continues.nonce) throw new SlotGoneError('The operation has been decided meanwhile.')
  // A landed operation's nonce is free again only after a reorg, and that operation must have it back.
  await outbox.checkLandedFrom({ account, ...next })
  const createsAccount = (other: ActivityEntry): boolean =>
    other.account === account && other.chainId === chainId && other.attempts.some(({ operation }) => operation.factory)
  const earlier = outbox.pending.value.find(
    (other) =>
      other.id !== continues?.id && (isSameSlot(other, { account, ...next }) || (!deployed && createsAccount(other))),
  )
  if (earlier) throw new NotYetError(earlier)
  if (continues && next.nonce < continues.nonce) throw new Error('The operation before this one is not on the chain.')
  if (!deployed && (await networks.node(chainId).getCode(origin.factory)) === '0x') {
    throw new Error(
      `Sparekey's contracts are not on ${networks.get(chainId).name} yet. Choose "Set up" on the home screen.`,
    )
  }
}

/** On a rollup `preVerificationGas` depends on the price, so that must be close too. */
function isGoodFor(guessed: Operation, draft: Operation): boolean {
  const percent = (draft.maxFeePerGas * 100n) / (guessed.maxFeePerGas || 1n)
  const fields = ['nonce', 'factory', 'callData', 'signature'] as const
  return fields.every((field) => guessed[field] === draft[field]) && percent >= 95n && percent <= 125n
}
