import type { VNode } from 'preact'
import { useCommands } from '../shell.ts'
import { ChooseKey } from './ChooseKey.tsx'

export function OpenWithKey({ onDone, onBack }: { onDone?(): void; onBack(): void }): VNode {
  const { openWithKey } = useCommands()
  return (
    <ChooseKey
      title="Use another kind of key"
      purpose="open"
      withBls
      onKey={(key) => openWithKey(key).then(onDone)}
      onBack={onBack}
    >
      The key stays where it is, and signs each operation. The same key always opens the same account.
    </ChooseKey>
  )
}
