import type { VNode } from 'preact'
import { useRef } from 'preact/hooks'
import { isSameWay, type OperationReview, type WayOffer, wayKey } from '../../wallet/index.ts'
import { Button } from '../parts/Button.tsx'
import { Alert, Progress } from '../parts/Notice.tsx'
import { plural, visible } from '../parts/text.ts'
import { useTask } from '../parts/useTask.ts'
import { useCommands } from '../shell.ts'
import { ChoiceRow } from './ChoiceRow.tsx'
import type { AllowanceNeed } from './FeeAllowance.tsx'
import { costText, sponsorText, wayTitle } from './wayText.ts'

const groupName = 'way'

interface PayWithProps {
  approval: OperationReview
  onAllow(need: AllowanceNeed): void
}

export function PayWith({ approval, onAllow }: PayWithProps): VNode | null {
  const { retry } = useCommands()
  const { way: chosen, ways, findingWays, price, network } = approval
  const task = useTask()
  // A way stays once it is shown, or the list would shift under the pointer and lose the keyboard's focus.
  const shown = useRef(new Set<string>()).current
  for (const { way, state } of ways) {
    if (state === 'ready' || !('token' in way) || isSameWay(way, chosen)) shown.add(wayKey(way))
  }
  const listed = ways.filter(({ way }) => shown.has(wayKey(way)))
  const others = ways.filter(({ way }) => !shown.has(wayKey(way)))
  const unavailable = others.filter(({ state }) => state === 'unavailable')
  const isLooking = findingWays || unavailable.length < others.length
  if (ways.length === 0) return isLooking ? <Progress>Looking for other ways to pay</Progress> : null

  function row(offer: WayOffer): VNode {
    const isChosen = isSameWay(offer.way, chosen)
    const cost = isChosen && price.state === 'ready' ? price.cost : offer.state === 'ready' && offer.cost
    const note = offer.state === 'unavailable' && !cost ? visible(offer.reason) : sponsorText(offer)
    return (
      <ChoiceRow
        key={wayKey(offer.way)}
        group={groupName}
        title={wayTitle(offer, network.currency)}
        cost={cost && costText(cost, network.currency)}
        isChecking={offer.state === 'checking'}
        note={note}
        isChosen={isChosen}
        onChoose={() => retry({ way: offer.way }).catch((error) => task.run(() => Promise.reject(error)))}
      />
    )
  }

  const allowances = ways.flatMap((offer) =>
    offer.state === 'unavailable' && offer.needsAllowance ? [{ ...offer.needsAllowance, way: offer.way }] : [],
  )
  const offerAllowance = ({ way }: WayOffer): VNode[] =>
    allowances
      .filter((need) => need.way === way)
      .map((need) => (
        <Button key={wayKey(way)} look="link" onClick={() => onAllow(need)}>
          Set an allowance of {visible(need.least.symbol)}
        </Button>
      ))
  return (
    <fieldset class="pay-with">
      <legend>Pay with</legend>
      <div class="list">{listed.map(row)}</div>
      {listed.some(({ way }) => 'token' in way) && (
        <p>
          <small>
            Paid after: only what was used is taken. Paid before: the most is taken, and the rest comes back.
          </small>
        </p>
      )}
      {listed.map(offerAllowance)}
      <Alert>{task.error}</Alert>
      {isLooking && <Progress>Looking for other ways to pay</Progress>}
      {unavailable.length > 0 && (
        <details>
          <summary>{plural(unavailable.length, 'more way')}, not available now</summary>
          <ul class="list">
            {unavailable.map((offer) => (
              <li key={wayKey(offer.way)} class="lines">
                <strong>{wayTitle(offer, network.currency)}</strong>
                <small>{offer.state === 'unavailable' && visible(offer.reason)}</small>
                {offerAllowance(offer)}
              </li>
            ))}
          </ul>
        </details>
      )}
    </fieldset>
  )
}

/** Leads from the footer to the list, which may be out of view. It chooses nothing. */
export function ChooseAnother(): VNode {
  function show(): void {
    const current = document.querySelector<HTMLElement>(`input[name=${groupName}]:checked`)
    current?.focus()
    current?.closest('fieldset')?.scrollIntoView()
  }
  return <Button onClick={show}>Choose another way to pay</Button>
}
