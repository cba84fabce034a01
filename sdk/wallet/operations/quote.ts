import { accountContract, type Call, ownerIntent } from '../../account/index.ts'
import {
  type Address,
  formatAmount,
  type Network,
  type NodeClient,
  roundAmount,
  zeroAddress,
} from '../../chain/index.ts'
import { ecdsaStubSignature } from '../../keys/index.ts'
import {
  buildOperation,
  estimateOperation,
  getDeposit,
  maxFee,
  type Operation,
  type Route,
} from '../../userop/index.ts'
import { originOf } from '../accounts.ts'
import type { AccountRecord, KeyRecord } from '../storage/profile.ts'

/** An operation that is ready to be signed, exactly as the user will see it. */
export interface Quote {
  route: Route
  operation: Operation
  signer: KeyRecord
  maxFee: bigint
}

export class InsufficientFundsError extends Error {
  override readonly name = 'InsufficientFundsError'
}

export interface QuoteOptions {
  route: Route
  network: Network
  account: AccountRecord
  calls: readonly Call[]
  /** The keys that the wallet has. */
  keys: readonly KeyRecord[]
}

/** More than any fee, so that an empty account can still be told what it needs. */
const pretendedFunds = 10n ** 24n

/** @throws With a sentence for the user, if the calls cannot be made. */
export async function quoteCalls({ route, network, account, calls, keys }: QuoteOptions): Promise<Quote> {
  const { node, version } = route
  const [owner, balance, deposit] = await Promise.all([
    activeOwner(node, account, network),
    node.getBalance(account.address),
    getDeposit(node, version, account.address),
  ])
  const signer = keys.find(({ id }) => id === owner)
  if (!signer)
    throw new Error(`On ${network.name} this account belongs to the key ${owner}, which this wallet does not have.`)

  const show = (wei: bigint, direction: 'up' | 'down'): string =>
    `${formatAmount(roundAmount(wei, 4, direction))} ${network.currency}`
  const holds = `The account holds ${show(balance, 'down')}`
  const value = calls.reduce((sum, call) => sum + call.value, 0n)
  if (value > balance) throw new InsufficientFundsError(`${holds}; this sends ${show(value, 'up')}. Add funds first.`)

  const draft = await buildOperation(route, ownerIntent(originOf(account), calls, ecdsaStubSignature))
  const operation = await estimateOperation(route, draft, { [account.address]: { balance: balance + pretendedFunds } })
  const fee = maxFee(operation, version)
  if (value + fee > balance + deposit) {
    const besides = value ? `, besides the ${show(value, 'up')} that it sends` : ''
    throw new InsufficientFundsError(
      `${holds}; this needs up to ${show(fee, 'up')} in fees${besides}. Add funds first.`,
    )
  }
  return { route, operation, signer, maxFee: fee }
}

/** The key that can act for the account on this network now. */
async function activeOwner(node: NodeClient, account: AccountRecord, network: Network): Promise<Address> {
  if ((await node.getCode(account.address)) === '0x') {
    if ((await node.getCode(account.factory)) !== '0x') return account.firstOwner
    throw new Error(`Sparekey's contracts are not on ${network.name} yet. Run "sparekey deploy" for it.`)
  }
  const [owner, [starter]] = await Promise.all([
    accountContract.read(node, account.address, 'owner', []),
    accountContract.read(node, account.address, 'recovery', []),
  ])
  if (starter !== zeroAddress) throw new Error('A recovery is running, so the account is frozen.')
  return owner
}
