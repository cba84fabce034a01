import type { VNode } from 'preact'
import './paying.css'

interface ChoiceRowProps {
  /** The name that its radio buttons share. */
  group: string
  title: string
  /** Without one, the choice is being checked or is unavailable. */
  cost: string | false
  isChecking: boolean
  note: string | undefined
  isChosen: boolean
  onChoose(): void
}

/** One of several choices, each with its price. */
export function ChoiceRow({ group, title, cost, isChecking, note, isChosen, onChoose }: ChoiceRowProps): VNode {
  return (
    <label class="row top choice">
      <input type="radio" name={group} checked={isChosen} onChange={onChoose} />
      <span class="lines">
        <span class="row wrap spread">
          <strong>{title}</strong>{' '}
          {cost ? <span>{cost}</span> : <small>{isChecking ? 'Checking' : 'Unavailable'}</small>}
        </span>{' '}
        {note && <small>{note}</small>}
      </span>
    </label>
  )
}
