import { setTimeout as sleep } from 'node:timers/promises'

export async function until(look: () => unknown): Promise<void> {
  const deadline = Date.now() + 180_000
  while (!(await look())) {
    if (Date.now() > deadline) throw new Error(`This never held: ${look}`)
    await sleep(50)
  }
}
