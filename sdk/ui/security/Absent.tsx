import type { VNode } from 'preact'
import type { UnlockedState } from '../../wallet/index.ts'
import { nameOf } from '../keys/kinds.ts'
import { TaskButton } from '../parts/Button.tsx'
import { Warning } from '../parts/Notice.tsx'
import { useCommands } from '../shell.ts'

/** The chosen recoverers that a network where the account exists does not have. Another device may have revoked them. */
export function Absent({ state }: { state: UnlockedState }): VNode | null {
  const { forgetRecoverer } = useCommands()
  const { address, recoverers } = state.selected
  const absent = recoverers.filter(({ key }) =>
    state.standings.some(
      ({ status }) =>
        status?.address === address && status.deployed && !status.recoverers.some((there) => there.key === key),
    ),
  )
  if (absent.length === 0) return null
  return (
    <section class="effect" aria-label="Absent recoverers">
      <Warning>
        Mending a network sets these recoverers again. If you revoked one on another device, forget it first.
      </Warning>
      <ul class="list">
        {absent.map(({ key }) => (
          <li key={key} class="row wrap">
            <strong class="grow">{nameOf(state, key)}</strong>
            <TaskButton look="link" work={() => forgetRecoverer(address, key)}>
              Forget it
            </TaskButton>
          </li>
        ))}
      </ul>
    </section>
  )
}
