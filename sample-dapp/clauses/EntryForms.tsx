import { useSignal } from '@preact/signals'
import type { VNode } from 'preact'
import {
  correctTimeCall,
  logTimeCall,
  type TimeEntry,
  type TimeTerms,
  voidTimeCall,
  type WorkedTime,
} from 'sparekey/as2'
import { Field } from '../page/Field.tsx'
import { inField } from '../page/inField.ts'
import { ClauseAction } from './ClauseAction.tsx'
import { logUnprompted } from './logUnprompted.ts'
import { PromptlessLogging } from './PromptlessLogging.tsx'
import type { RecordsProps } from './recordsProps.ts'
import { parseMoment, toFieldValue, type Zone } from './typedDates.ts'

/** The worker's. */
export function LogForm({ dapp, requestId }: RecordsProps<TimeTerms>): VNode {
  const worked = useWorkedTime()
  const source = useSignal('manual')
  const [wallet, account] = [dapp.wallets.chosen.value, dapp.wallets.account.value]
  return (
    <fieldset class="clause-fields">
      <legend>Log time</legend>
      {worked.fields}
      <Field label="Source" value={source} hint="Where the entry comes from, such as manual or timer. It is public." />
      <ClauseAction
        dapp={dapp}
        primary
        call={() => logTimeCall(requestId, { ...worked.read(), source: source.value.trim().normalize() })}
        sendUnprompted={(call, report) => logUnprompted(dapp, call, report)}
        onSent={worked.clear}
      >
        Log the time
      </ClauseAction>
      {wallet && account && <PromptlessLogging {...{ dapp, wallet, account }} />}
    </fieldset>
  )
}

/** The supervisor's. */
export function ChangeForm(props: RecordsProps<TimeTerms> & { entry: TimeEntry; onSent(): void }): VNode {
  const { dapp, requestId, entry, onSent } = props
  const worked = useWorkedTime(entry)
  return (
    <fieldset class="clause-fields">
      <legend>Change entry {entry.entry + 1}</legend>
      {worked.fields}
      <ClauseAction {...{ dapp, onSent }} primary call={() => correctTimeCall(requestId, entry.entry, worked.read())}>
        Correct the entry
      </ClauseAction>
      <p class="quiet">Voiding takes it out of every total, and cannot be undone.</p>
      <ClauseAction {...{ dapp, onSent }} call={() => voidTimeCall(requestId, entry.entry)}>
        Void the entry
      </ClauseAction>
    </fieldset>
  )
}

function useWorkedTime(initial?: WorkedTime): { fields: VNode; read(): WorkedTime; clear(): void } {
  const start = useSignal(initial ? toFieldValue(initial.start) : '')
  const end = useSignal(initial ? toFieldValue(initial.end) : '')
  const zone = useSignal('utc')
  const zones = [
    ['utc', 'UTC'],
    ['local', `This device (${Intl.DateTimeFormat().resolvedOptions().timeZone})`],
  ] as const
  const where = zone.value === 'utc' ? 'In UTC.' : "In this device's zone."
  return {
    fields: (
      <div class="row clause-moments">
        <Field label="Start" type="datetime-local" value={start} hint={where} />
        <Field label="End" type="datetime-local" value={end} hint={where} />
        <Field label="Time zone" value={zone} options={zones} />
      </div>
    ),
    read: () => ({
      start: inField('Start', () => parseMoment(start.value, zone.value as Zone)),
      end: inField('End', () => parseMoment(end.value, zone.value as Zone)),
    }),
    clear() {
      start.value = ''
      end.value = ''
    },
  }
}
