import type { UnlockedState } from '../../wallet/index.ts'
import { keyOf } from '../keys/kinds.ts'

/** Why funds sent to the selected account on the selected network would be someone else's. */
export function receivingHazard(state: UnlockedState): string | undefined {
  const { selected, network, standing } = state
  const { status } = standing
  if (!status && selected.owner !== selected.firstOwner)
    return `The address is held back until its owner on ${network.name} can be checked.`
  // Before the factory, which would be deployed in vain.
  if (standing.cannotSign) return standing.cannotSign
  if (state.factory === 'missing')
    return `Sparekey's factory is not on ${network.name} yet. Until someone deploys it, you could not spend what arrives.`
  if (state.factory === 'unknown') return `The address is held back until ${network.name} has been checked.`
  const owner = status?.owner ?? selected.owner
  if (selected.formerOwners.includes(owner)) {
    return `On ${network.name} this account still obeys an old owner, ${owner}. Whoever has that key could take what arrives. Mend it under Security first.`
  }
  if (keyOf(state, owner).kind === 'remote') {
    return `On ${network.name} this account belongs to ${owner}, a key that this wallet does not have. You could not spend what arrives.`
  }
  if (owner !== selected.owner)
    return `On ${network.name} this account has passed to ${owner}, which you did not choose here. See Security.`
  return undefined
}
