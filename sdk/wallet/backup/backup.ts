import * as v from 'valibot'
import type { Network } from '../../chain/index.ts'
import { describeIssue } from '../../chain/wire.ts'
import { parsePhrase } from '../../keys/index.ts'
import type { Context } from '../context.ts'
import { maxAdded, type Networks } from '../networks.ts'
import { type ActivityEntry, activityFormat } from '../storage/activity.ts'
import { assetsFormat } from '../storage/assets.ts'
import { decode, encode } from '../storage/bigintJson.ts'
import { ownRecords } from '../storage/formats.ts'
import { type Profile, profileFormat } from '../storage/profile.ts'
import { parseRecord, type RecordFormat } from '../storage/record.ts'
import type { Store } from '../storage/store.ts'
import { checkNewPassword } from '../vault/password.ts'
import { sealVault, vaultFormat } from '../vault/vault.ts'
import { newerBackup, openBackup, parseBackup, sealBackup } from './file.ts'
import { isRestorable, vetAssets, vetProfile } from './vetting.ts'

const contentsSchema = v.object({
  /** In place of the vault, which a restore seals anew. */
  secrets: v.optional(v.object({ phrase: v.string() })),
  records: v.record(v.string(), v.object({ version: v.number(), data: v.unknown() })),
})

const carried = ownRecords.filter(({ name }) => name !== vaultFormat.name)

export async function createBackup(context: Context, password: string): Promise<string> {
  const { store, keyring, profile, networks } = context
  if (profile.current.value.accounts.length === 0) throw new Error('There is no wallet to back up.')
  const secrets = keyring.status.value === 'empty' ? undefined : await keyring.reveal(password)
  if (!secrets) checkNewPassword(password)
  const records: Record<string, unknown> = {}
  for (const format of carried) {
    records[format.name] = { version: format.version, data: parseRecord(format, await store.get(format.name)) }
  }
  const stored = parseRecord(profileFormat, records[profileFormat.name])
  records[profileFormat.name] = { version: profileFormat.version, data: withConfigured(stored, networks) }
  return sealBackup(encode({ secrets, records }) as string, password)
}

/** The wallet that restores may be configured with other networks, and must still show the funds on these. */
function withConfigured(profile: Profile, { all, added }: Networks): Profile {
  const isIn = (list: readonly Network[], { chainId }: Network): boolean => list.some((one) => one.chainId === chainId)
  const configured = all.filter((network) => !isIn(added, network) && !network.faucet && isRestorable(network))
  const own = profile.networks.filter((network) => !isIn(configured, network))
  return { ...profile, networks: [...own, ...configured].slice(0, maxAdded) }
}

/** All is checked first and written in one transaction, so a failure or an interruption changes nothing. */
export async function restoreBackup(
  { store, keyring, networks, outbox }: Context,
  file: string,
  password: string,
): Promise<void> {
  const envelope = parseBackup(file)
  await refuseOverWallet(store.get)
  const { phrase, records } = await parseContents(await openBackup(envelope, password), networks.configured)
  const sealed = phrase === undefined ? undefined : await sealVault({ phrase }, password)
  if (sealed) records.set(vaultFormat.name, { version: vaultFormat.version, data: sealed.vault })
  await store.replaceAll(records, refuseOverWallet)
  if (sealed) await keyring.unlockWithKey(sealed.vaultKey)
  const unsettled = outbox.entries.value.filter(({ outcome }) => outcome.state === 'refused')
  void Promise.allSettled(unsettled.map(({ id }) => outbox.check(id)))
}

async function refuseOverWallet(get: Store['get']): Promise<void> {
  const vault = parseRecord(vaultFormat, await get(vaultFormat.name))
  const { accounts } = parseRecord(profileFormat, await get(profileFormat.name))
  if (vault || accounts.length > 0) {
    throw new Error('This browser already has a wallet, and a restore never replaces one. Remove it first.')
  }
}

async function parseContents(
  text: string,
  configured: readonly Network[],
): Promise<{ phrase?: string; records: Map<string, unknown> }> {
  const parsed = v.safeParse(contentsSchema, decode(text))
  if (!parsed.success) throw new Error(`This backup is damaged: ${describeIssue(parsed.issues, 'it')}.`)
  const { secrets, records: stored } = parsed.output

  const records = new Map<string, unknown>()
  for (const [name, record] of Object.entries(stored)) {
    const format = carried.find((known) => known.name === name)
    // Leaving out what is not understood would lose it without a word.
    if (!format || record.version > format.version) throw new Error(newerBackup)
    records.set(name, { ...record, data: readRecord(format, record) })
  }
  async function revise<T>(format: RecordFormat<T>, change: (data: T) => T | Promise<T>): Promise<T> {
    const data = await change(parseRecord(format, records.get(format.name)))
    records.set(format.name, { version: format.version, data })
    return data
  }
  const phrase = secrets && parsePhrase(secrets.phrase)
  const { networks } = await revise(profileFormat, (profile) => vetProfile(profile, phrase, configured))
  await revise(assetsFormat, (assets) => vetAssets(assets, [...configured, ...networks]))
  await revise(activityFormat, (entries) => entries.map(dormant))
  return { phrase, records }
}

function readRecord({ name, schema }: RecordFormat<unknown>, { data }: { data: unknown }): unknown {
  const parsed = v.safeParse(schema, data)
  if (parsed.success) return parsed.output
  throw new Error(`The ${name} in this backup is damaged: ${describeIssue(parsed.issues, 'it')}.`)
}

/** A payment that was on its way months ago must not be sent now. */
function dormant(entry: ActivityEntry): ActivityEntry {
  if (entry.outcome.state !== 'pending') return entry
  const reason = 'It was on its way when the backup was made, and may have landed. It was not sent again.'
  return { ...entry, outcome: { state: 'refused', reason } }
}
