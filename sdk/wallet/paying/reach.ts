// What a paymaster is able to take, whatever it says. Only Sparekey's own contract can be held to its quote.
import { erc20 } from '../../assets/index.ts'
import { permit2, permit2Address } from '../../assets/permit2.ts'
import { type Address, type Hex, MissingContractError } from '../../chain/index.ts'
import { isRevert } from '../../chain/rpcErrors.ts'
import { isDoubtful, unloggedGrants } from '../allowances/grants.ts'
import { termsOf } from '../allowances/readAllowances.ts'
import type { Context } from '../context.ts'
import { Archive } from '../history/Archive.ts'
import type { Grant } from '../history/format.ts'
import { effectsOf } from '../operations/effects.ts'
import type { Effect } from '../storage/activity.ts'
import { aftermathOf } from './aftermath.ts'
import type { Reach, TokenAmount } from './ways.ts'

export interface Subject {
  account: Address
  chainId: number
  callData: Hex
}

/** What `paymaster` could take from the account during the operation: before its calls, and after them. */
export async function readReach(
  context: Context,
  subject: Subject,
  paymaster: Address,
  aftermath = aftermathOf(context, subject),
): Promise<Reach[]> {
  const { account, chainId, callData } = subject
  const { assets, networks } = context
  const node = networks.node(chainId)
  const effects = effectsOf(account, callData)
  const listed = assets.listedOn(chainId)
  const [known, simulated] = await Promise.all([
    knownGrants(context, subject, paymaster),
    aftermath.grantsTo(paymaster),
  ])
  const approved = effects.filter((effect) => 'spender' in effect).filter(({ spender }) => spender === paymaster)

  const collections = new Set(simulated.flatMap(({ type, token }) => (type === 'all' || type === 'nft' ? token : [])))
  for (const effect of approved) {
    // A collection's `approve` reads like a token's.
    const isOfNft = effect.type === 'approve' && (await assets.describe(chainId, effect.token))?.standard === 'erc721'
    if (isOfNft || (effect.type === 'approveAll' && effect.approved)) collections.add(effect.token)
  }
  const standing = [
    ...known.filter(({ kind }) => kind === 'collection' || kind === 'nft'),
    ...listed
      .filter(({ standard }) => standard !== 'erc20')
      .map(({ address }): Grant => ({ kind: 'collection', asset: address, spender: paymaster, own: true })),
  ]
  await Promise.all(
    standing.map(async (grant) => {
      const terms = await termsOf(node, account, grant, 0).catch(ifNoSuchFunction(undefined))
      if (terms && (terms.spender ?? paymaster) === paymaster) collections.add(grant.asset)
    }),
  )

  const tokens = new Set([
    ...listed.flatMap(({ standard, address }) => (standard === 'erc20' ? address : [])),
    ...known.flatMap(({ kind, asset }) => (kind === 'token' || kind === 'permit2' ? asset : [])),
    ...[...approved, ...simulated].map(({ token }) => token),
  ])
  async function reachOf(token: Address): Promise<Reach[]> {
    const [direct, [indirect]] = await Promise.all([
      erc20.read(node, token, 'allowance', [account, paymaster]).catch(ifNoSuchFunction(0n)),
      permit2
        .read(node, permit2Address, 'allowance', [account, token, paymaster])
        .catch(ifNoSuchFunction([0n] as const)),
    ])
    // What the calls approve comes on top of what validation can take first.
    const read = effects.reduce((sum, effect) => sum + raisedBy(effect, token, paymaster), 0n)
    const seen = simulated.reduce((sum, grant) => sum + (grant.token === token ? grant.after : 0n), 0n)
    const amount = direct + indirect + (read - seen > 0n ? read : seen)
    return amount > 0n ? [await tokenAmount(context, chainId, token, amount)] : []
  }
  const amounts = await Promise.all([...tokens].filter((token) => !collections.has(token)).map(reachOf))
  const nfts = [...collections].map(
    (token): Reach => ({ token, symbol: `NFTs of ${token}`, decimals: 0, amount: 1n, isCollection: true }),
  )
  return [...amounts.flat(), ...nfts]
}

/** The approvals that the account is known to have given `spender`. They may have been closed since. */
async function knownGrants(
  { assets, outbox, store }: Context,
  { account, chainId }: Subject,
  spender: Address,
): Promise<Grant[]> {
  const listed = new Set(assets.listedOn(chainId).map(({ address }) => address))
  const { grants } = await new Archive(store, account, chainId).digest()
  // The scan may be behind this browser's own operations.
  const sent = outbox.entries
    .peek()
    .filter((entry) => entry.account === account && entry.chainId === chainId)
    .flatMap(({ attempts }) => attempts.map(({ operation }) => operation.callData))
    .filter((callData) => callData.includes(digitsOf(spender)))
    .flatMap((callData) => [
      ...unloggedGrants(account, callData, []),
      ...effectsOf(account, callData).flatMap((effect): Grant[] =>
        effect.type === 'permit2Approve'
          ? [{ kind: 'permit2', asset: effect.token, spender: effect.spender, own: true }]
          : [],
      ),
    ])
  // Listed tokens are read in any case.
  const tokens = new Set(assets.listedOn(chainId).flatMap((one) => (one.standard === 'erc20' ? one.address : [])))
  return [...grants, ...sent].filter(
    (grant) => grant.spender === spender && !tokens.has(grant.asset) && !isDoubtful(grant, listed),
  )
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
function ifNoSuchFunction<Value>(value: Value): (error: unknown) => Value {
  return (error) => {
    if (error instanceof MissingContractError || isRevert(error)) return value
    throw error
  }
}
