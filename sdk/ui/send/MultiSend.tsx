import { useSignal } from '@preact/signals'
import type { VNode } from 'preact'
import type { UnlockedState } from '../../wallet/index.ts'
import { decodeList, maxListBytes, maxPayments } from '../../wallet/sending/listFile.ts'
import { isUnfinished, type RunProgress } from '../../wallet/sending/progress.ts'
import { formatMoment } from '../parts/deadline.ts'
import { Field } from '../parts/Field.tsx'
import { FileButton } from '../parts/FileButton.tsx'
import { FormScreen } from '../parts/FormScreen.tsx'
import { MenuItem } from '../parts/Menu.tsx'
import { Alert } from '../parts/Notice.tsx'
import { plural } from '../parts/text.ts'
import { usePage } from '../parts/usePage.ts'
import { useTask } from '../parts/useTask.ts'
import { ListCheck } from './ListCheck.tsx'
import { writeList } from './listText.ts'
import { RunScreen } from './RunScreen.tsx'
import { useRuns } from './useRuns.ts'
import './send.css'

type Step = { name: 'edit' | 'check' } | { name: 'run'; id: string; isNew?: boolean }

export function MultiSend({ state, onBack }: { state: UnlockedState; onBack(): void }): VNode {
  const [step, go] = usePage<Step>({ name: 'edit' })
  const text = useSignal('')
  const opening = useTask()
  const runs = useRuns(state, step)
  const toEditor = go({ name: 'edit' })

  function editAnew(list: string): void {
    text.value = list
    toEditor()
  }
  function openFile(bytes: Uint8Array): void {
    text.value = decodeList(bytes)
    go({ name: 'check' })()
  }

  if (step.name === 'run') {
    return (
      <RunScreen
        state={state}
        id={step.id}
        isNew={step.isNew}
        onRest={(payments) => editAnew(writeList(payments))}
        onDone={onBack}
        onBack={toEditor}
      />
    )
  }
  if (step.name === 'check') {
    return (
      <ListCheck
        key={`${state.selected.address} ${state.network.chainId}`}
        state={state}
        text={text.value}
        onStarted={(id) => {
          text.value = ''
          go({ name: 'run', id, isNew: true })()
        }}
        onBack={toEditor}
      />
    )
  }

  const runList = (title: string, shown: RunProgress[] = []): VNode | false =>
    shown.length > 0 && (
      <section>
        <h2>{title}</h2>
        <div class="list">
          {shown.map((run) => (
            <MenuItem
              key={run.id}
              icon="paper"
              title={formatMoment(run.startedAt)}
              onClick={go({ name: 'run', id: run.id })}
            >
              {summarise(run)}
            </MenuItem>
          ))}
        </div>
      </section>
    )
  return (
    <FormScreen
      title="Multi-send"
      action="Check the list"
      submit={go({ name: 'check' })}
      onBack={onBack}
      disabled={!text.value.trim()}
    >
      <Alert>{runs.error}</Alert>
      {runList('Unfinished', runs.value?.filter(isUnfinished))}
      <div class="list-editor">
        <Field
          label="Payments"
          kind="lines"
          value={text}
          hint={`One on each line: recipient, amount, token. For example: alice.eth, 0.5, ${state.network.currency}. You can paste cells from a spreadsheet. Up to ${maxPayments.toLocaleString('en')} rows.`}
        />
      </div>
      <FileButton maxBytes={maxListBytes} task={opening} onFile={openFile}>
        Open a CSV file
      </FileButton>
      <Alert>{opening.error}</Alert>
      {runList(
        'Earlier lists',
        runs.value?.filter((run) => !isUnfinished(run)),
      )}
    </FormScreen>
  )
}

function summarise({ parts, stopped }: RunProgress): string {
  const paid = parts.reduce(
    (sum, { state, payments, missed }) => sum + (state === 'paid' ? payments.length - missed.length : 0),
    0,
  )
  return `${paid} of ${plural(parts.flatMap(({ payments }) => payments).length, 'payment')} made${stopped ? ', stopped' : ''}`
}
