import type { Address } from '../../chain/index.ts'
import type { Context } from '../context.ts'
import { effectsOf } from '../operations/effects.ts'
import { simulate } from '../simulation/simulate.ts'
import type { Simulation } from '../simulation/simulation.ts'
import type { Subject } from './reach.ts'

/**
 * Tells what the calls leave of a token. They are simulated once, and only if their effects do not say.
 * Where the node cannot simulate them it gives `ifUnknown`, or else counts the plain transfers.
 */
export function balanceAfter(
  context: Context,
  subject: Subject,
): (token: Address, before: bigint, ifUnknown?: bigint) => Promise<bigint> {
  const effects = effectsOf(subject.account, subject.callData)
  const isOpaque = effects.some(({ type }) => ['unknownCall', 'createContract', 'wrap', 'unwrap'].includes(type))
  let simulated: Promise<Simulation> | undefined
  return async (token, before, ifUnknown) => {
    if (isOpaque) {
      simulated ??= simulate(context, subject)
      const simulation = await simulated
      if (simulation.state === 'succeeds') {
        return simulation.holdings.find((held) => held.type === 'erc20' && held.token === token)?.after ?? before
      }
      if (ifUnknown !== undefined) return ifUnknown
    }
    return effects.reduce(
      (left, effect) =>
        effect.type === 'transfer' && effect.token === token && !effect.from ? left - effect.amount : left,
      before,
    )
  }
}
