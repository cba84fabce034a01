import { type AccountOrigin, type AccountStatus, accountContract, readAccount } from '../../account/index.ts'
import { catchUpTestChain } from '../../chain/faucet.ts'
import { sleep } from '../../chain/sleep.ts'
import type { KeyDescriptor } from '../../keys/index.ts'
import { requireVerifiable } from '../blsSupport.ts'
import type { Context } from '../context.ts'
import { askToCarry } from '../operations/carry.ts'
import { explainFailure } from '../operations/explain.ts'
import type { Order } from '../operations/plan.ts'
import { submit } from '../operations/submit.ts'
import { approveRecoverers, awaitOwner, revokeRecoverer } from './choices.ts'
import { type Action, planOf } from './plan.ts'

const finishPollMs = 1000
const maxFinishPolls = 120

/** Reviews and carries out `action` on one network. @throws With the reason, unless it succeeded on chain. */
export async function act(context: Context, origin: AccountOrigin, chainId: number, action: Action): Promise<void> {
  const { accounts, keys, lookout, networks } = context
  if (action.type === 'finishRecovery') await catchUpTestChain(networks.node(chainId), networks.get(chainId))
  const status = await readAccount(networks.node(chainId), origin)
  const order = { origin, chainId, plan: planOf(context, status, action) }
  const newOwner = newOwnerOf(context, status, action)
  if (newOwner) await requireVerifiable(networks, chainId, newOwner)

  // Before anything is sent: a passkey whose description was lost with the tab could not sign again.
  if (action.type === 'setRecoverer') await keys.remember(action.key, action.name)
  if ('recoverer' in action && action.recoverer) await keys.remember(action.recoverer)
  if ('newOwner' in action) await keys.remember(action.newOwner)

  const { id } = await submit(context, { ...order, onApproved: () => recordChoice(context, order, status, action) })
  const outcome = await context.outbox.settled(id)
  const hasEnded =
    outcome.state === 'confirmed' && (action.type === 'withdrawRecovery' || action.type === 'cancelRecovery')
  // With storage full, the user must still be told that the recovery has ended.
  if (hasEnded) await accounts.change(status.address, awaitOwner(chainId)).catch(() => {})

  const account = accounts.find(status.address)
  if (account) await lookout.check(account, networks.get(chainId)).catch(() => {})
  if (outcome.state !== 'confirmed') throw new Error(outcome.reason)
}

/** The key that the action would give the account to. */
function newOwnerOf({ accounts, keys }: Context, status: AccountStatus, action: Action): KeyDescriptor | undefined {
  if (action.type === 'mend') return keys.describe(accounts.get(status.address).owner)
  return 'newOwner' in action ? action.newOwner : undefined
}

/** At the approval, as the page may be closed before the operation lands. */
async function recordChoice(
  { accounts }: Context,
  { origin, chainId, plan }: Order,
  status: AccountStatus,
  action: Action,
): Promise<void> {
  const { address } = status
  if ('step' in plan && plan.step.step === 'start') {
    const { key: starter, newOwner: owner } = plan.step
    await accounts.add(origin, { owner, previousOwner: status.owner })
    await accounts.change(address, awaitOwner(chainId, { owner, starter }))
    return accounts.select(address)
  }
  switch (action.type) {
    case 'setRecoverer': {
      const { key, delaySeconds, feeAllowance } = action
      return accounts.change(address, approveRecoverers([{ key: key.id, delaySeconds, feeAllowance }]))
    }
    case 'removeRecoverer':
      return accounts.change(address, revokeRecoverer(action.key))
    case 'cancelRecovery':
      return action.revoke && accounts.change(address, revokeRecoverer(action.revoke))
    case 'handOver':
      return accounts.change(address, awaitOwner(chainId, { owner: action.newOwner.id }))
  }
}

/** Finishes a recovery by a plain transaction, which anyone may send. For when its starter can no longer sign. */
export async function finishUnsigned(context: Context, origin: AccountOrigin, chainId: number): Promise<void> {
  const { accounts, lookout, networks } = context
  const [node, network] = [networks.node(chainId), networks.get(chainId)]
  await catchUpTestChain(node, network)
  const { address, recovery } = await readAccount(node, origin)
  if (!recovery) throw new Error('No recovery is running.')

  const call = { to: address, data: accountContract.encodeCall('finishRecovery', []) }
  await askToCarry(context, chainId, call, {
    purpose: `It finishes the recovery, for the key ${recovery.newOwner}.`,
  }).catch((error) => {
    throw Object.assign(error, { message: explainFailure(error) })
  })
  for (let poll = 0; poll < maxFinishPolls; poll++) {
    if (!(await lookout.check(accounts.get(address), network)).recovery) return
    await sleep(finishPollMs)
  }
  throw new Error('The transaction has not landed yet. The wallet will notice when it does.')
}
