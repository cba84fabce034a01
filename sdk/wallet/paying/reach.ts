// What a paymaster is able to take, whatever it says. Only Sparekey's own contract can be held to its quote.
import { erc20 } from '../../assets/index.ts'
import { permit2, permit2Address } from '../../assets/permit2.ts'
import { type Address, type Hex, MissingContractError, RpcError } from '../../chain/index.ts'
import { isDoubtful } from '../allowances/grants.ts'
import type { Context } from '../context.ts'
import { Archive } from '../history/Archive.ts'
import { effectsOf } from '../operations/effects.ts'
import type { Effect } from '../storage/activity.ts'
import type { TokenAmount } from './ways.ts'

export interface Subject {
  account: Address
  chainId: number
  callData: Hex
}

/** The account's tokens that `paymaster` could take during the operation: before its calls, and after them. */
export async function readReach(
  context: Context,
  { account, chainId, callData }: Subject,
  paymaster: Address,
): Promise<TokenAmount[]> {
  const { assets, networks, outbox, store } = context
  const node = networks.node(chainId)
  const effects = effectsOf(account, callData)
  const listed = assets.listedOn(chainId).filter(({ standard }) => standard === 'erc20')
  const trusted = new Set(listed.map(({ address }) => address))
  const { grants } = await new Archive(store, account, chainId).digest()
  const logged = grants.filter((grant) => grant.spender === paymaster && !isDoubtful(grant, trusted))
  // The scan may be behind this browser's own operations.
  const sent = outbox.entries
    .peek()
    .filter((entry) => entry.account === account && entry.chainId === chainId)
    .flatMap(({ attempts }) => attempts.filter(({ operation }) => operation.callData.includes(digitsOf(paymaster))))
    .flatMap(({ operation }) => effectsOf(account, operation.callData))
  const approvals = [...sent, ...effects].flatMap((effect) =>
    (effect.type === 'approve' || effect.type === 'permit2Approve') && effect.spender === paymaster ? effect : [],
  )
  const byPermit2 = new Set([
    ...logged.flatMap(({ kind, asset }) => (kind === 'permit2' ? asset : [])),
    ...approvals.flatMap(({ type, token }) => (type === 'permit2Approve' ? token : [])),
  ])
  const tokens = new Set([
    ...trusted,
    ...byPermit2,
    ...logged.flatMap(({ kind, asset }) => (kind === 'token' ? asset : [])),
    ...approvals.map(({ token }) => token),
  ])

  async function reachOf(token: Address): Promise<TokenAmount[]> {
    const [direct, [indirect]] = await Promise.all([
      erc20.read(node, token, 'allowance', [account, paymaster]).catch(zeroIfNoToken),
      byPermit2.has(token) ? permit2.read(node, permit2Address, 'allowance', [account, token, paymaster]) : [0n],
    ])
    // What the calls approve comes on top of what validation can take first.
    const added = effects.reduce((sum, effect) => sum + raisedBy(effect, token, paymaster), 0n)
    const amount = direct + indirect + added
    return amount > 0n ? [await tokenAmount(context, chainId, token, amount)] : []
  }
  return (await Promise.all([...tokens].map(reachOf))).flat()
}

/** The allowance that `spender` has once the effects have run. */
export function allowanceAfter(effects: readonly Effect[], token: Address, spender: Address, before: bigint): bigint {
  return effects.reduce((now, effect) => {
    if (effect.type !== 'approve' || effect.token !== token || effect.spender !== spender) return now
    return { set: effect.amount, increase: now + effect.amount, decrease: now - effect.amount }[effect.change]
  }, before)
}

/** Named by the wallet's list or the token's contract. */
export async function tokenAmount(
  { assets }: Context,
  chainId: number,
  token: Address,
  amount: bigint,
): Promise<TokenAmount> {
  const asset = await assets.describe(chainId, token)
  if (asset?.standard !== 'erc20') return { token, symbol: `units of ${token}`, decimals: 0, amount }
  return { token, symbol: asset.symbol, decimals: asset.decimals, amount }
}

function raisedBy(effect: Effect, token: Address, spender: Address): bigint {
  const raises = effect.type === 'permit2Approve' || (effect.type === 'approve' && effect.change !== 'decrease')
  return raises && effect.token === token && effect.spender === spender ? effect.amount : 0n
}

function digitsOf(address: Address): string {
  return address.slice(2).toLowerCase()
}

/** A node that cannot be asked must not pass for "no allowance". */
function zeroIfNoToken(error: unknown): bigint {
  if (error instanceof MissingContractError || (error instanceof RpcError && /revert/i.test(error.message))) return 0n
  throw error
}
