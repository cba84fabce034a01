import {
  type AccountOrigin,
  type AccountStatus,
  type Call,
  cancelNonceKey,
  findRecoverer,
  ownerIntent,
  type RecoveryStep,
  readAccount,
  recovererIntent,
} from '../../account/index.ts'
import { formatAmount, type Hex, type Network, roundAmount } from '../../chain/index.ts'
import { estimationOf, hasP256Precompile, type KeyDescriptor } from '../../keys/index.ts'
import {
  buildOperation,
  type Domain,
  estimateOperation,
  findEntryPoint,
  getDeposit,
  type Intent,
  maxFee,
  type Operation,
  preparePlainOperation,
} from '../../userop/index.ts'
import type { Context } from '../context.ts'

/** The owner's calls, or a recoverer's step. */
export type Plan = { calls: readonly Call[]; nonceKey?: bigint } | { step: RecoveryStep }

export interface Order {
  origin: AccountOrigin
  chainId: number
  plan: Plan
}

/** An operation that is ready to be signed, exactly as the user will see it. Priced at zero, it needs no bundler. */
export interface Quote {
  domain: Domain
  operation: Operation
  signer: KeyDescriptor
}

export class InsufficientFundsError extends Error {
  override readonly name = 'InsufficientFundsError'
}

/** More than any fee, so that an empty account can still be told what it needs. */
const pretendedFunds = 10n ** 24n
/** ERC-7562's limit. */
const maxVerificationGas = 500_000n

/** @throws With a sentence for the user, if the order cannot be carried out. */
export async function quoteOrder(
  { networks, keys }: Context,
  order: Order,
  { plain }: { plain: boolean },
): Promise<Quote> {
  const { origin, chainId, plan } = order
  const network = networks.get(chainId)
  const node = networks.node(chainId)
  const status = await readAccount(node, origin)
  if (!status.deployed && (await node.getCode(origin.factory)) === '0x') {
    throw new Error(`Sparekey's contracts are not on ${network.name} yet. Run "sparekey deploy" for it.`)
  }

  const signer = keys.describe('step' in plan ? plan.step.key : status.owner)
  const mayBePasskey = signer.kind === 'passkey' || signer.kind === 'threshold'
  const { stubSignature, extraVerificationGas } = estimationOf(signer, {
    precompile: mayBePasskey && (await hasP256Precompile(node)),
  })
  const intent = intentOf(order, status, stubSignature)
  const value = 'calls' in plan ? plan.calls.reduce((sum, call) => sum + call.value, 0n) : 0n
  requireFunds(network, status, { value, fee: 0n, deposit: 0n })

  if (plain) {
    const domain = { chainId, version: await findEntryPoint(node) }
    const verificationGasLimit = maxVerificationGas * BigInt(1 + (signer.kind === 'threshold' ? signer.threshold : 1))
    return {
      domain,
      signer,
      operation: await preparePlainOperation({ ...domain, node }, intent, { verificationGasLimit }),
    }
  }

  const route = await networks.route(chainId)
  const [draft, deposit] = await Promise.all([
    buildOperation(route, intent),
    getDeposit(node, route.version, status.address),
  ])
  const estimate = await estimateOperation(route, draft, {
    [status.address]: { balance: status.balance + pretendedFunds },
  })
  const verificationGas = estimate.verificationGasLimit + extraVerificationGas
  const operation = {
    ...estimate,
    verificationGasLimit: verificationGas < maxVerificationGas ? verificationGas : maxVerificationGas,
    // Prices move while signatures are gathered. Only the price of the day is paid.
    maxFeePerGas: estimate.maxFeePerGas * (signer.kind === 'threshold' || signer.kind === 'remote' ? 2n : 1n),
  }

  const fee = maxFee(operation, route.version)
  const allowance = 'step' in plan ? findRecoverer(status, signer.id)?.feeAllowance : undefined
  if (allowance !== undefined && fee > allowance) {
    throw new Error(
      `This recoverer has ${show(allowance, 'down', network)} left for fees; this needs up to ${show(fee, 'up', network)}.`,
    )
  }
  requireFunds(network, status, { value, fee, deposit })
  return { domain: { chainId, version: route.version }, operation, signer }
}

function intentOf({ origin, plan }: Order, status: AccountStatus, stubSignature: Hex): Intent {
  if ('step' in plan) return recovererIntent(status, plan.step, stubSignature)
  if (status.recovery && plan.nonceKey !== cancelNonceKey)
    throw new Error('A recovery is running, so the account is frozen.')
  return { ...ownerIntent(origin, plan.calls, stubSignature), nonceKey: plan.nonceKey }
}

function requireFunds(
  network: Network,
  { balance }: AccountStatus,
  { value, fee, deposit }: Record<'value' | 'fee' | 'deposit', bigint>,
): void {
  if (value + fee <= balance + deposit) return
  const needs = [
    value && `sends ${show(value, 'up', network)}`,
    fee && `needs up to ${show(fee, 'up', network)} in fees`,
  ]
  const holds = `The account holds ${show(balance, 'down', network)}`
  throw new InsufficientFundsError(`${holds}; this ${needs.filter(Boolean).join(' and ')}. Add funds first.`)
}

function show(wei: bigint, direction: 'up' | 'down', { currency }: Network): string {
  return `${formatAmount(roundAmount(wei, 3, direction))} ${currency}`
}
