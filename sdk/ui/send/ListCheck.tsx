import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { formatAmount } from '../../chain/index.ts'
import type { UnlockedState } from '../../wallet/index.ts'
import type { CheckedList, Total } from '../../wallet/sending/checkList.ts'
import type { Answers } from '../../wallet/sending/readPayments.ts'
import { Button } from '../parts/Button.tsx'
import { Concealable } from '../parts/Concealable.tsx'
import { FormScreen } from '../parts/FormScreen.tsx'
import { Alert, Progress } from '../parts/Notice.tsx'
import { plural, visible } from '../parts/text.ts'
import { useReading } from '../parts/useReading.ts'
import { useCommands } from '../shell.ts'
import { Consent } from './Consent.tsx'
import { Faults, ListWarnings, Questions } from './ListNotes.tsx'
import { nameRows, unitOf } from './listText.ts'
import { Payments } from './Payments.tsx'

interface ListCheckProps {
  state: UnlockedState
  text: string
  onStarted(runId: string): void
  onBack(): void
}

export function ListCheck({ state, text, onStarted, onBack }: ListCheckProps): VNode {
  const { checkList, startRun } = useCommands()
  const payer = { account: state.selected.address, chainId: state.network.chainId }
  const [answers, setAnswers] = useState<Answers>({})
  const [checks, setChecks] = useState(0)
  const {
    value: list,
    error,
    stale,
  } = useReading(() => checkList(payer, text, answers), { revision: JSON.stringify([answers, checks]) })
  // Each holds for the very list that was on screen.
  const [given, setGiven] = useState<Record<string, CheckedList | undefined>>({})

  const isWhole = list?.faults.length === 0 && list.questions.every((question) => isAnswered(question, answers))
  const isCovered = list?.totals.every(({ amount, balance }) => amount <= balance)
  const consents = Object.entries(list && isWhole && isCovered ? consentsFor(list) : {})
  const isReady = isWhole && isCovered && !stale && consents.every(([key]) => given[key] === list)
  const checkAgain = (): void => setChecks(checks + 1)

  async function start({ payments, parts, repeats }: CheckedList): Promise<void> {
    try {
      onStarted(await startRun(payer, payments, { parts: parts.length, repeats: repeats.map(({ runId }) => runId) }))
    } catch (failure) {
      checkAgain()
      throw failure
    }
  }

  return (
    <FormScreen
      title="Check the list"
      action="Review"
      submit={() => list && start(list)}
      onBack={onBack}
      disabled={!isReady}
    >
      {!list && stale && <Progress>Reading the list</Progress>}
      <Alert>{error}</Alert>
      {list && <Faults faults={list.faults} />}
      {(error || Boolean(list?.faults.length) || isCovered === false) && (
        <div class="pair">
          <Button onClick={onBack}>Edit the list</Button>
          <Button onClick={checkAgain} busy={stale}>
            Check again
          </Button>
        </div>
      )}
      {list && (
        <>
          <Questions
            questions={list.questions}
            answers={answers}
            onAnswer={(key, value) => setAnswers({ ...answers, [key]: value })}
          />
          {list.totals.length > 0 && <Totals totals={list.totals} isWhole={isWhole} />}
          <ListWarnings list={list} />
          {list.skipped.length > 0 && (
            <details>
              <summary>{nameRows(list.skipped.map(({ row }) => row))}: no payment, left out</summary>
              {list.skipped.map(({ row, text: words }) => (
                <p key={row} class="muted">
                  Row {row}: {visible(words)}
                </p>
              ))}
            </details>
          )}
          {list.payments.length > 0 && <Payments payments={list.payments} open={list.payments.length <= 10} />}
          {consents.map(([key, sentence]) => (
            <Consent
              key={key}
              given={given[key] === list}
              onChange={(isGiven) => setGiven({ ...given, [key]: isGiven ? list : undefined })}
            >
              {sentence}
            </Consent>
          ))}
        </>
      )}
    </FormScreen>
  )
}

function isAnswered({ key, options }: CheckedList['questions'][number], answers: Answers): boolean {
  return options.some(({ value }) => value === answers[key])
}

function consentsFor({ hazards, duplicates, repeats, parts }: CheckedList): Record<string, string> {
  return {
    ...(hazards.length > 0 && { hazards: 'I have checked the addresses that are warned of' }),
    ...(duplicates.some(({ exact }) => exact) && { duplicates: 'Pay each of the rows that are the same' }),
    ...(repeats.length > 0 && { repeats: 'Pay again what an earlier list has' }),
    ...(parts.length > 1 && {
      parts: `The list is too long for one operation. Send it in ${plural(parts.length, 'part')}, each with its own review and fee. If one fails, the earlier ones stay paid.`,
    }),
  }
}

function Totals({ totals, isWhole }: { totals: Total[]; isWhole: boolean }): VNode {
  return (
    <section aria-label="Totals">
      <h2>{isWhole ? 'In all, before fees' : 'So far, without the rows above'}</h2>
      <ul class="list">
        {totals.map(({ currency, amount, balance }) => (
          <li key={currency.address ?? 'coin'} class="lines">
            <strong>
              {formatAmount(amount, currency.decimals)} {unitOf(currency)}
            </strong>
            <small class={amount > balance ? 'trouble' : undefined}>
              The account holds {amount > balance && 'only '}
              <Concealable>{formatAmount(balance, currency.decimals)}</Concealable>
            </small>
          </li>
        ))}
      </ul>
    </section>
  )
}
