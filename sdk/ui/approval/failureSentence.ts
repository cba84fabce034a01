import type { Simulation } from '../../wallet/simulation/simulation.ts'

export function failureSentence(
  { position, reason }: Extract<Simulation, { state: 'reverts' }>,
  calls: number,
): string {
  const subject = calls > 1 && position !== undefined ? `Call ${position + 1} of ${calls}` : 'This'
  return `${subject} would fail: ${reason.replace(/\.$/, '')}.`
}
