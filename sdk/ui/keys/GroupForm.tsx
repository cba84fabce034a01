import { useSignal } from '@preact/signals'
import type { VNode } from 'preact'
import { type DescriptorOf, describeThreshold, type SingleKeyDescriptor } from '../../keys/index.ts'
import { Button } from '../parts/Button.tsx'
import { FormScreen } from '../parts/FormScreen.tsx'
import { Select } from '../parts/Select.tsx'
import { usePage } from '../parts/usePage.ts'
import { kindOf } from './kinds.ts'

interface GroupFormProps {
  /** The screen that picks one more member. */
  chooseMember(onMember: (key: SingleKeyDescriptor) => void, onBack: () => void): VNode
  onKey(key: DescriptorOf<'threshold'>): unknown
  onBack(): void
}

export function GroupForm({ chooseMember, onKey, onBack }: GroupFormProps): VNode {
  const members = useSignal<SingleKeyDescriptor[]>([])
  const wanted = useSignal(2)
  const [page, go] = usePage<'group' | 'member'>('group')
  const threshold = Math.min(wanted.value, members.value.length)

  function add(member: SingleKeyDescriptor): void {
    members.value = describeThreshold(1, [...members.value, member]).members
    go('group')()
  }
  const remove = (member: SingleKeyDescriptor) => (): void => {
    members.value = members.value.filter((other) => other !== member)
  }

  if (page === 'member') return chooseMember(add, go('group'))
  return (
    <FormScreen
      title="A group of keys"
      action="Continue"
      onBack={onBack}
      disabled={members.value.length < 2}
      submit={() => onKey(describeThreshold(threshold, members.value))}
    >
      <p class="muted">
        Acts when enough of its members sign. The same members and number always make the same key, so print the
        recovery kit: it lists them.
      </p>
      {members.value.length > 0 && (
        <ul class="list" aria-label="Members">
          {members.value.map((member) => (
            <li key={member.id} class="row">
              <span class="lines">
                <strong>{kindOf(member)}</strong>
                <small class="mono">{member.id}</small>
              </span>
              <Button look="link" onClick={remove(member)}>
                Remove
              </Button>
            </li>
          ))}
        </ul>
      )}
      <Button onClick={go('member')}>Add a member</Button>
      {members.value.length > 1 && (
        <Select
          label="How many must sign"
          value={threshold}
          options={members.value.map((_, index) => [index + 1, `${index + 1} of ${members.value.length}`] as const)}
          onChange={(value) => {
            wanted.value = value
          }}
        />
      )}
    </FormScreen>
  )
}
