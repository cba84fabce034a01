import { sleep } from '../../chain/sleep.ts'
import { maxSalt } from '../../userop/build.ts'
import { type Domain, maxFee, type Operation } from '../../userop/index.ts'
import type { Context } from '../context.ts'
import type { Cost, TokenAmount } from '../paying/ways.ts'
import type { SiteSponsor } from '../storage/activity.ts'
import { isOfPhrase } from '../vault/phraseKeys.ts'
import { askedCallData } from './entries.ts'
import type { Order } from './plan.ts'
import { type Draft, draftOrder, NotYetError, type Quote, quoteInCoin, SlotGoneError } from './quote.ts'
import type { Approved } from './review.ts'

/** How long an approval waits for the operation that got in before it. */
const patienceMs = 45_000

/**
 * The approved calls once more, after another operation took their nonce or created the account. The same key signs,
 * for no more than the approved fee. It has another nonce only once the chain shows the old one used by a stranger.
 * @returns Nothing if the user must be asked again, or if the entry needs no further operation.
 */
export async function renew(
  context: Context,
  request: Order & { signal?: AbortSignal; sponsor?: SiteSponsor },
  entryId: string,
  approved: Approved,
): Promise<Approved | undefined> {
  const { keyring, outbox } = context
  if (!isOfPhrase(approved.signer) || approved.choice.plain) return undefined

  const deadline = Date.now() + patienceMs
  for (let pauseMs = 100; Date.now() < deadline; pauseMs = Math.min(pauseMs * 2, 3000)) {
    try {
      const earlier = outbox.find(entryId) && (await outbox.check(entryId))
      const continues = earlier?.outcome.state === 'refused' ? earlier : undefined
      if (earlier && !continues && earlier.outcome.state !== 'replaced') return undefined
      const fresh = await draftOrder(context, { ...request, continues }, approved.choice)
      const { nonce, factory } = approved.operation
      // An operation that never left the wallet can go as it is. A refused one would only be refused again.
      if (!continues || fresh.operation.nonce !== nonce || fresh.operation.factory !== factory) {
        const renewed = await withinApproval(context, fresh, approved, request.sponsor)
        return request.signal?.aborted || keyring.status.peek() !== 'unlocked' ? undefined : renewed
      }
      if (request.signal?.aborted || keyring.status.peek() !== 'unlocked') return undefined
    } catch (error) {
      if (!(error instanceof NotYetError || error instanceof SlotGoneError)) return undefined
    }
    await sleep(pauseMs)
  }
  return undefined
}

/** The same way to pay, at no higher cost. A paymaster's quote covers the prices, so those are cut before it. */
export async function withinApproval(
  context: Context,
  draft: Draft,
  approved: Approved,
  sponsor: SiteSponsor | undefined,
): Promise<Approved | undefined> {
  if (draft.signer.id !== approved.signer.id) return undefined
  const trim = (operation: Operation): Operation => trimmed(operation, draft.domain, approved)
  let fresh: Quote
  if (approved.paying) {
    const { Pricer } = await import('../paying/Pricer.ts')
    const adjust =
      approved.cost.type === 'free' ? draft.adjust : (estimated: Operation) => trim(draft.adjust(estimated))
    fresh = await new Pricer(context, { ...draft, adjust }, sponsor).quote(approved.paying.way, 'final')
  } else {
    const quote = quoteInCoin(context, draft)
    const operation = trim(quote.operation)
    fresh = { ...quote, operation, cost: { type: 'coin', most: maxFee(operation, draft.domain.version) } }
  }
  const isSame = askedCallData(fresh) === askedCallData(approved) && isNoDearer(fresh.cost, approved.cost)
  return isSame ? { ...fresh, choice: approved.choice } : undefined
}

/** At prices that keep it within the approved fee. The margin in a price can be given up, but no more than that. */
function trimmed(fresh: Operation, { version }: Domain, approved: Approved): Operation {
  const unsalted = (field: 'callGasLimit' | 'verificationGasLimit'): bigint => {
    const excess = fresh[field] - approved.operation[field]
    return excess > 0n && excess <= maxSalt ? approved.operation[field] : fresh[field]
  }
  const limits = { callGasLimit: unsalted('callGasLimit'), verificationGasLimit: unsalted('verificationGasLimit') }
  const operation = { ...fresh, ...limits }
  const gas = maxFee({ ...operation, maxFeePerGas: 1n }, version)
  const affordable = maxFee(approved.operation, approved.domain.version) / gas
  if (affordable * 10n < operation.maxFeePerGas * 9n) return operation
  const capped = (price: bigint): bigint => (price < affordable ? price : affordable)
  return {
    ...operation,
    maxFeePerGas: capped(operation.maxFeePerGas),
    maxPriorityFeePerGas: capped(operation.maxPriorityFeePerGas),
  }
}

function isNoDearer(cost: Cost, approved: Cost): boolean {
  if (cost.type === 'coin' || approved.type === 'coin') {
    return cost.type === 'coin' && approved.type === 'coin' && cost.most <= approved.most
  }
  const isWithin = (limits: TokenAmount[]) => (one: TokenAmount) =>
    limits.some(({ token, amount }) => token === one.token && one.amount <= amount)
  const isFeeWithin =
    cost.type === 'free' ||
    (approved.type === 'token' && cost.spender === approved.spender && isWithin([approved.most])(cost.most))
  return isFeeWithin && cost.couldTake.every(isWithin(approved.couldTake))
}
