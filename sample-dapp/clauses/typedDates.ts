// What date fields hold, as seconds since 1970. The browser shows them in the user's own order of day and month.
import type { ClauseDates } from 'sparekey/as2'
import { inField } from '../page/inField.ts'

export type Zone = 'utc' | 'local'

export const daySeconds = 86_400

/** A clause's dates, from its first and its last day. */
export function parseDates(firstDay: string, lastDay: string): ClauseDates {
  return {
    start: inField('First day', () => parseUtc(`${firstDay}T00:00`)),
    end: inField('Last day', () => parseUtc(`${lastDay}T00:00`)) + daySeconds,
  }
}

/** @throws If, in this device's zone, a change of clocks skips that time or repeats it. */
export function parseMoment(typed: string, zone: Zone): number {
  const onClock = parseUtc(typed)
  if (zone === 'utc') return onClock
  const offsets = new Set([offsetAt(onClock - daySeconds), offsetAt(onClock + daySeconds)])
  const [moment, other] = [...offsets].map((offset) => onClock + offset).filter((at) => at - offsetAt(at) === onClock)
  if (moment === undefined) throw new Error('The clocks skipped that time when they changed.')
  if (other !== undefined) throw new Error('That time came twice when the clocks changed. Give the times in UTC.')
  return moment
}

/** For a `datetime-local` field, in UTC. */
export function toFieldValue(seconds: number): string {
  return new Date(seconds * 1000).toISOString().slice(0, 16)
}

function parseUtc(typed: string): number {
  const seconds = Date.parse(`${typed}Z`) / 1000
  // `Date` would move 30 February on into March.
  if (!(seconds >= 0) || toFieldValue(seconds) !== typed) throw new Error('Fill in all of it, with a date that exists.')
  return seconds
}

function offsetAt(seconds: number): number {
  return new Date(seconds * 1000).getTimezoneOffset() * 60
}
