import type { Address } from '../../chain/index.ts'
import type { AccountOnChain } from '../accounts.ts'
import type { CheckedRecipient } from '../contacts/recipient.ts'
import type { Context } from '../context.ts'
import type { CheckedList } from '../sending/checkList.ts'
import type { RunProgress } from '../sending/progress.ts'
import type { Answers } from '../sending/readPayments.ts'
import type { Consent } from '../sending/runs.ts'
import type { Sending } from '../sending/send.ts'
import type { PartOptions } from '../sending/sendPart.ts'
import type { Payment } from '../storage/runs.ts'
import { onDemand } from './onDemand.ts'

export interface SendingCommands {
  /** Asks for approval, and resolves with the entry's id once it is on its way. */
  send(payer: AccountOnChain, sending: Sending): Promise<string>
  /** What the EntryPoints keep for the account's fees. */
  readDeposit(payer: AccountOnChain): Promise<bigint>
  /** Like `send`, for moving that to the balance. */
  withdrawDeposit(payer: AccountOnChain): Promise<string>
  /** Reads an address or an ENS name. `asset` is the contract of what it would get. */
  checkRecipient(payer: AccountOnChain, text: string, asset?: Address): Promise<CheckedRecipient>
  /** Adds a contact, or renames the one that has this address. */
  saveContact(address: Address, name: string): Promise<void>
  removeContact(address: Address): Promise<void>
  /** Reads a multi-send's list. It stores and sends nothing. */
  checkList(payer: AccountOnChain, text: string, answers: Answers): Promise<CheckedList>
  /** Stores the payments of a checked list, and resolves with the run's id. */
  startRun(payer: AccountOnChain, payments: Payment[], consent: Consent): Promise<string>
  /** Asks for approval of one part, unless it is paid or on its way. */
  sendPart(runId: string, place: number, options: PartOptions): Promise<void>
  stopRun(runId: string): Promise<void>
  readRuns(): Promise<RunProgress[]>
}

export function sendingCommands(context: Context): SendingCommands {
  return {
    send: onDemand(context, async () => (await import('../sending/send.ts')).send),
    readDeposit: onDemand(context, async () => (await import('../sending/deposit.ts')).readDeposit),
    withdrawDeposit: onDemand(context, async () => (await import('../sending/deposit.ts')).withdrawDeposit),
    checkRecipient: onDemand(context, async () => (await import('../contacts/recipient.ts')).checkRecipient),
    saveContact: onDemand(context, async () => (await import('../contacts/addressBook.ts')).saveContact),
    removeContact: onDemand(context, async () => (await import('../contacts/addressBook.ts')).removeContact),
    checkList: onDemand(context, async () => (await import('../sending/checkList.ts')).checkList),
    startRun: onDemand(context, async () => (await import('../sending/runs.ts')).startRun),
    sendPart: onDemand(context, async () => (await import('../sending/sendPart.ts')).sendPart),
    stopRun: onDemand(context, async () => (await import('../sending/runs.ts')).stopRun),
    readRuns: onDemand(context, async () => (await import('../sending/runs.ts')).readRuns),
  }
}
