import type { Recoverer } from '../../account/index.ts'
import type { KeyDescriptor } from '../../keys/index.ts'
import { isOfPhrase } from '../../wallet/index.ts'
import { type KeyBook, keyOf, nameOf } from '../keys/kinds.ts'
import { formatDuration } from '../parts/duration.ts'

export interface Assessment {
  survives: string[]
  fallsTo: string[]
}

/** What a set of recoverers, shortest delay first, does and does not protect from. */
export function assess(recoverers: readonly Recoverer[], book: KeyBook): Assessment {
  const name = ({ key }: Recoverer): string => `"${nameOf(book, key)}"`
  const names = (some: readonly Recoverer[]): string => some.map(name).join(' or ')
  const survives: string[] = []
  const fallsTo = ['A thief who can use the owner key, such as in an unlocked wallet.']

  const spares = recoverers.filter(({ key }) => isSpare(keyOf(book, key)))
  const [spare] = spares
  if (!spare) fallsTo.unshift('Losing the owner key and its backup. The funds would be gone for good.')
  else
    survives.push(
      `Losing the owner key: ${name(spare)} gets the account back in ${formatDuration(spare.delaySeconds)}.`,
    )
  if (spares.length > 1) survives.push('Losing the owner key and any one recoverer together.')
  else if (spare) fallsTo.push(`Losing the owner key and ${name(spare)} together.`)

  const instant = recoverers.filter(({ delaySeconds }) => delaySeconds === 0)
  const [nextFastest] = recoverers.filter(({ delaySeconds }) => delaySeconds > 0)
  if (instant.length > 0)
    fallsTo.push(`Theft of ${names(instant)}, which has no delay and so leaves no time to cancel.`)
  if (nextFastest) {
    const which = instant.length > 0 ? 'any other recoverer' : 'a recoverer'
    survives.push(`Theft of ${which}, if you notice and cancel within ${formatDuration(nextFastest.delaySeconds)}.`)
  }

  const overruled = recoverers.filter(({ delaySeconds }) => spare && delaySeconds > spare.delaySeconds)
  const unopposed = recoverers.filter((recoverer) => !overruled.includes(recoverer) && recoverer.delaySeconds > 0)
  if (spare && overruled.length > 0) {
    survives.push(
      `Theft of ${names(overruled)} after the owner key is lost: ${name(spare)} is faster and overrules it.`,
    )
  }
  if (unopposed.length > 0)
    fallsTo.push(`Theft of ${names(unopposed)} after the owner key is lost: no recoverer is faster.`)
  return { survives, fallsTo }
}

/** A key of the wallet's own phrase is lost along with it, and so is a group that cannot do without one. */
function isSpare(key: KeyDescriptor): boolean {
  return key.kind === 'threshold' ? key.members.filter(isSpare).length >= key.threshold : !isOfPhrase(key)
}
