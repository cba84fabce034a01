import type { Address } from '../../chain/index.ts'
import type { Context } from '../context.ts'
import { effectsOf } from '../operations/effects.ts'
import { simulate } from '../simulation/simulate.ts'
import type { Simulation, SimulationRequest } from '../simulation/simulation.ts'

/** What calls do to the account's tokens. They are simulated once, and only if their effects do not say. */
export interface Aftermath {
  /** Where the node cannot tell, it gives `ifUnknown`, or else counts the plain transfers. */
  balance(token: Address, before: bigint, ifUnknown?: bigint): Promise<bigint>
  /** The approvals that a simulation shows them to leave for `spender`. */
  grantsTo(spender: Address): Promise<Extract<Simulation, { state: 'succeeds' }>['grants']>
}

export function aftermathOf(context: Context, subject: SimulationRequest): Aftermath {
  const effects = effectsOf(subject.account, subject.callData)
  const isOpaque = effects.some(
    (effect) =>
      ['unknownCall', 'createContract', 'wrap', 'unwrap'].includes(effect.type) ||
      (effect.type === 'transfer' && effect.from !== undefined),
  )
  let simulated: Promise<Simulation> | undefined
  async function simulation(): Promise<Simulation | undefined> {
    if (isOpaque) simulated ??= simulate(context, subject)
    return simulated
  }
  return {
    async balance(token, before, ifUnknown) {
      const seen = await simulation()
      if (seen?.state === 'succeeds') {
        const change = seen.holdings.find((held) => held.type === 'erc20' && held.token === token)
        if (change || !seen.blindSpot) return change?.after ?? before
      }
      if (seen && ifUnknown !== undefined) return ifUnknown
      return effects.reduce(
        (left, effect) =>
          effect.type === 'transfer' && effect.token === token && !effect.from ? left - effect.amount : left,
        before,
      )
    },
    async grantsTo(spender) {
      const seen = await simulation()
      if (seen?.state !== 'succeeds') return []
      return seen.grants.filter((grant) => grant.spender === spender && grant.after > 0n)
    },
  }
}
