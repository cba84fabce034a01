import type { VNode } from 'preact'
import { autoLockChoices, type UnlockedState } from '../../wallet/index.ts'
import { useCommands } from '../commands.ts'
import { Alert } from '../parts/Notice.tsx'
import { Screen } from '../parts/Screen.tsx'
import { plural } from '../parts/text.ts'
import { useTask } from '../parts/useTask.ts'

export function Settings({
  state: { autoLockMinutes, network },
  onBack,
}: {
  state: UnlockedState
  onBack(): void
}): VNode {
  const { setAutoLock } = useCommands()
  const task = useTask()
  return (
    <Screen title="Settings" onBack={onBack}>
      <div class="field">
        <label for="auto-lock">Lock when unused for</label>
        <select
          id="auto-lock"
          value={autoLockMinutes}
          onChange={({ currentTarget: { value } }) => task.run(() => setAutoLock(Number(value)))}
        >
          {autoLockChoices.map((minutes) => (
            <option key={minutes} value={minutes}>
              {minutes < 60 ? plural(minutes, 'minute') : plural(minutes / 60, 'hour')}
            </option>
          ))}
        </select>
      </div>
      <Alert>{task.error}</Alert>
      <section>
        <h2>{network.name}</h2>
        <dl class="card terms">
          <dt>Chain id</dt>
          <dd>{network.chainId}</dd>
          <dt>Node</dt>
          <dd>{network.nodeUrl}</dd>
          <dt>Bundler</dt>
          <dd>{network.bundlerUrl}</dd>
        </dl>
      </section>
      <p class="muted">The wallet contacts these two addresses and no other.</p>
    </Screen>
  )
}
