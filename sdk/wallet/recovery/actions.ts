import {
  type AccountOrigin,
  type AccountStatus,
  accountAddress,
  type Call,
  cancelNonceKey,
  cancelRecoveryCall,
  handOverCall,
  type RecoveryStep,
  readAccount,
  recovererIntent,
  removeRecovererCall,
  setRecovererCall,
} from '../../account/index.ts'
import type { Address } from '../../chain/index.ts'
import type { KeyDescriptor } from '../../keys/index.ts'
import type { Context } from '../context.ts'
import { parseName } from '../names.ts'
import type { Plan } from '../operations/quote.ts'
import { submit } from '../operations/submit.ts'
import { modelRecoverers } from './gaps.ts'

/** What the user can do about an account's keys. */
export type Action =
  | {
      type: 'setRecoverer'
      key: KeyDescriptor
      name: string
      delaySeconds: number
      feeAllowance: bigint
      allowInstant: boolean
    }
  | { type: 'removeRecoverer'; key: Address }
  | { type: 'handOver'; newOwner: KeyDescriptor }
  | { type: 'cancelRecovery'; revoke?: Address }
  | { type: 'startRecovery'; recoverer: KeyDescriptor; newOwner: KeyDescriptor }
  | { type: 'withdrawRecovery' | 'finishRecovery' }
  /** Brings one network in line with the others. */
  | { type: 'mend' }

/** Reviews and carries out `action` on one network. @throws With the reason, unless it succeeded on chain. */
export async function act(context: Context, origin: AccountOrigin, chainId: number, action: Action): Promise<void> {
  const { accounts, keys, lookout, networks } = context
  const status = await readAccount(networks.node(chainId), origin)
  const plan = planOf(context, status, action)

  // Before anything is sent: a passkey whose description was lost with the tab could not sign again.
  if (action.type === 'setRecoverer') await keys.remember(action.key, action.name)
  if (action.type === 'startRecovery') await keys.remember(action.recoverer)
  if ('newOwner' in action) await keys.remember(action.newOwner)

  const address = accountAddress(origin)
  async function onApproved(): Promise<void> {
    if (action.type !== 'startRecovery') return
    await accounts.add(origin, { owner: action.newOwner.id })
    await accounts.expectOwner(address, status.owner)
    await accounts.expectOwner(address, action.newOwner.id)
    await accounts.setUnreviewed(address, true)
    await accounts.select(address)
  }
  const outcome = await submit(context, { origin, chainId, plan, onApproved })

  if (outcome.state === 'confirmed') {
    if (action.type === 'handOver') await accounts.expectOwner(address, action.newOwner.id)
    // Unless the new owner has the account on another network, the old one is the right one again.
    const hasPassed = lookout.standings.value.some(
      (other) => other.account === address && other.status?.owner === accounts.get(address).owner,
    )
    if (action.type === 'withdrawRecovery' && !hasPassed) await accounts.expectOwner(address, status.owner)
  }
  await lookout.check(accounts.get(address), networks.get(chainId)).catch(() => {})
  if (outcome.state !== 'confirmed') throw new Error(outcome.reason)
}

function planOf(context: Context, status: AccountStatus, action: Action): Plan {
  const asRecoverer = (step: RecoveryStep): Plan => {
    // For its refusals, which belong beside the form and not in a review.
    recovererIntent(status, step, '0x')
    return { step }
  }

  switch (action.type) {
    case 'setRecoverer':
      parseName(action.name)
      return { calls: [setRecovererCall(status, { ...action, key: action.key.id }, action)] }
    case 'removeRecoverer':
      return { calls: [removeRecovererCall(status, action.key)] }
    case 'handOver':
      return { calls: [handOverCall(status, action.newOwner.id)] }
    case 'cancelRecovery':
      return { calls: [cancelRecoveryCall(status, action.revoke)], nonceKey: cancelNonceKey }
    case 'startRecovery':
      return asRecoverer({ step: 'start', key: action.recoverer.id, newOwner: action.newOwner.id })
    case 'withdrawRecovery':
    case 'finishRecovery':
      if (!status.recovery) throw new Error('No recovery is running.')
      return asRecoverer({
        step: action.type === 'finishRecovery' ? 'finish' : 'withdraw',
        key: status.recovery.starter,
      })
    case 'mend': {
      const { owner } = context.accounts.get(status.address)
      const recoverer = status.recoverers.find(({ key }) => context.keys.has(key))
      const byRecovery = status.owner !== owner && !context.keys.has(status.owner) && recoverer
      return byRecovery
        ? asRecoverer({ step: 'start', key: recoverer.key, newOwner: owner })
        : { calls: mendingCalls(context, status) }
    }
  }
}

/** Makes the recoverers and the owner those of the networks that are in order. */
function mendingCalls({ accounts, lookout }: Context, status: AccountStatus): Call[] {
  const account = accounts.get(status.address)
  const model = modelRecoverers(lookout.standings.value, account).filter(({ key }) => key !== status.owner)
  const isBehind = status.owner !== account.owner
  // A recoverer that the user revoked elsewhere must not outlive the hand-over here.
  const strangers = isBehind ? status.recoverers.filter(({ key }) => !model.some((kept) => kept.key === key)) : []
  const calls = [
    ...strangers.map(({ key }) => removeRecovererCall(status, key)),
    ...model.map((recoverer) => setRecovererCall(status, recoverer, { allowInstant: true })),
    ...(isBehind ? [handOverCall(status, account.owner)] : []),
  ]
  if (calls.length === 0) throw new Error('There are no recoverers to copy. Add one first.')
  return calls
}
