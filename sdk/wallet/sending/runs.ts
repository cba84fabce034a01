import { randomUuid } from '../../protocol/randomUuid.ts'
import type { AccountOnChain } from '../accounts.ts'
import type { Context } from '../context.ts'
import type { ActivityEntry } from '../storage/activity.ts'
import { openRecord, type StoredRecord } from '../storage/record.ts'
import { type Payment, type Run, runsFormat } from '../storage/runs.ts'
import { maxPayments } from './listFile.ts'
import { findRepeats, isTryOf, isUnfinished, type PartProgress, progressOf, type RunProgress } from './progress.ts'
import { readReceipt } from './receipts.ts'
import { splitPayments } from './split.ts'

/** What the user was shown and agreed to. */
export interface Consent {
  parts: number
  /** The ids of the runs whose payments are to be made again. */
  repeats: string[]
}

const maxRuns = 30
const records = new WeakMap<Context, Promise<StoredRecord<Run[]>>>()

/** Opened at its first use, as most visits send no list. */
export function runsRecord(context: Context): Promise<StoredRecord<Run[]>> {
  const record = records.get(context) ?? openRecord(context.store, runsFormat)
  records.set(context, record)
  record.catch(() => records.delete(context))
  return record
}

/** Stores a run and sends nothing. @returns Its id. @throws If the consent does not cover it. */
export async function startRun(
  context: Context,
  payer: AccountOnChain,
  payments: Payment[],
  consent: Consent,
): Promise<string> {
  if (payments.length === 0 || payments.length > maxPayments)
    throw new Error(`A list has 1 to ${maxPayments} payments.`)
  const parts = splitPayments(context, payer, payments).map((part) => ({ payments: part, paid: false }))
  if (parts.length !== consent.parts) throw new Error(`The list needs ${parts.length} operations. Check it again.`)
  const { account, chainId } = payer
  const run: Run = { id: randomUuid(), account, chainId, startedAt: Date.now(), stopped: false, parts }

  await (await runsRecord(context)).update((stored) => {
    const earlier = stored.map((other) => progressOf(other, context.outbox.entries.value))
    // Inside the transaction, so that two tabs with the same list cannot both begin it.
    if (findRepeats(earlier, chainId, payments).some(({ runId }) => !consent.repeats.includes(runId))) {
      throw new Error('Some of these payments are in a list that was begun already. Check the list again.')
    }
    const kept = stored.filter((_, place) => place < maxRuns - 1 || isLive(earlier[place] as RunProgress))
    return [run, ...kept]
  })
  return run.id
}

/** No further part is asked for. One that is on its way goes on. */
export async function stopRun(context: Context, id: string): Promise<void> {
  await (await runsRecord(context)).update((runs) =>
    runs.map((run) => (run.id === id ? { ...run, stopped: true } : run)),
  )
}

/** Every run, newest first. What is paid for good is noted in its run, so that its entries may grow old and go. */
export async function readRuns(context: Context): Promise<RunProgress[]> {
  const { activity, outbox } = context
  const record = await runsRecord(context)
  const read = (): RunProgress[] => record.current.value.map((run) => progressOf(run, outbox.entries.value))
  const allParts = (): { run: RunProgress; part: PartProgress; place: number }[] =>
    read().flatMap((run) => run.parts.map((part, place) => ({ run, part, place })))

  // A part whose receipt cannot be had stays `landed`.
  await Promise.allSettled(allParts().map(({ run, part, place }) => noteReceipt(context, run.id, place, part)))
  // In this order, so that an interruption leaves the fact in both records rather than in neither.
  const closed = allParts().filter(
    ({ run, part }) => part.final && part.tries > 0 && (part.state === 'paid' || run.stopped),
  )
  for (const { run, part, place } of closed) {
    if (part.state === 'paid' && part.entryId) await amendPart(context, run.id, place, { paid: true })
  }
  const isSpare = (entry: ActivityEntry): boolean =>
    entry.pinned === true && closed.some(({ run, place }) => isTryOf(entry, run.id, place))
  if (outbox.entries.value.some(isSpare)) {
    await activity.update((entries) => entries.map((entry) => (isSpare(entry) ? { ...entry, pinned: false } : entry)))
  }
  return read()
}

/** Takes a `landed` part on to `paid`. @throws If the node lacks its receipt. */
export async function noteReceipt(context: Context, runId: string, place: number, part: PartProgress): Promise<void> {
  if (part.state !== 'landed') return
  await amendPart(context, runId, place, { receipt: await readReceipt(context, part.entryId as string, part.payments) })
}

async function amendPart(
  context: Context,
  runId: string,
  place: number,
  change: Partial<Run['parts'][number]>,
): Promise<void> {
  const amended = ({ parts }: Run): Run['parts'] =>
    parts.map((part, at) => (at === place && !part.paid ? { ...part, ...change } : part))
  await (await runsRecord(context)).update((runs) =>
    runs.map((run) => (run.id === runId ? { ...run, parts: amended(run) } : run)),
  )
}

function isLive(run: RunProgress): boolean {
  return isUnfinished(run) || run.parts.some(({ final }) => !final)
}
