import { createHash } from 'node:crypto'

/** Gives a whole number from 0 to below `sides`. */
export type Dice = (sides: number) => number

/** Each `purpose` has throws of its own, so that the timing of one part does not change what another gets. */
export function seededDice(seed: string, purpose: string): Dice {
  let throws = 0
  return (sides) => createHash('sha256').update(`${seed} ${purpose} ${throws++}`).digest().readUInt32BE() % sides
}
