import type { PastPrice } from '../../chain/recentPrices.ts'
import type { Context } from '../context.ts'
import type { Parties, Suspicions } from '../simulation/inspectParties.ts'
import type { Simulation, SimulationRequest } from '../simulation/simulation.ts'
import { onDemand } from './onDemand.ts'

/** What a review finds out beside the quote. Nothing that is signed depends on it. */
export interface ReviewCommands {
  simulate(request: SimulationRequest): Promise<Simulation>
  inspectParties(parties: Parties): Promise<Suspicions>
  /** What the latest blocks took. Empty if the node does not say. */
  recentPrices(chainId: number): Promise<PastPrice[]>
}

export function reviewCommands(context: Context): ReviewCommands {
  return {
    simulate: onDemand(context, async () => (await import('../simulation/simulate.ts')).simulate),
    inspectParties: onDemand(context, async () => (await import('../simulation/inspectParties.ts')).inspectParties),
    recentPrices: onDemand(context, async () => (await import('../operations/recentPrices.ts')).recentPrices),
  }
}
