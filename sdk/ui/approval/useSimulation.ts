import { useEffect, useState } from 'preact/hooks'
import type { Simulation, SimulationRequest } from '../../wallet/simulation/simulation.ts'
import { useCommands } from '../shell.ts'

/** How long a slow node may hold up a signature. */
const patienceMs = 4000
const overdue: Simulation = { state: 'unavailable', reason: 'The node has not answered yet.' }

/**
 * `simulation` is undefined until it is known for this very call data. Nothing may be signed while `isAwaited`.
 * @param round Runs it again when it changes. The last result stays while the new one is awaited.
 */
export function useSimulation(
  request: SimulationRequest | undefined,
  round = 0,
): { simulation: Simulation | undefined; isAwaited: boolean } {
  const { simulate } = useCommands()
  const [known, setKnown] = useState<{ callData: string; round: number; simulation: Simulation }>()
  useEffect(() => {
    if (!request) return
    let isWanted = true
    const show = (simulation: Simulation): void => setKnown({ callData: request.callData, round, simulation })
    const timer = setTimeout(show, patienceMs, overdue)
    simulate(request)
      .catch((error: Error): Simulation => ({ state: 'unavailable', reason: error.message }))
      .then((simulation) => {
        clearTimeout(timer)
        if (isWanted) show(simulation)
      })
    return () => {
      isWanted = false
      clearTimeout(timer)
    }
  }, [request?.callData, round])
  const current = known?.callData === request?.callData ? known : undefined
  return { simulation: current?.simulation, isAwaited: request !== undefined && current?.round !== round }
}
