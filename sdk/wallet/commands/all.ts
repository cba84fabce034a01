import type { Context } from '../context.ts'
import { type AccountCommands, accountCommands } from './accounts.ts'
import { type AssetCommands, assetCommands } from './assets.ts'
import { type EntryCommands, entryCommands } from './entry.ts'
import { type HistoryCommands, historyCommands } from './history.ts'
import { type NetworkCommands, networkCommands } from './networks.ts'
import { type PayingCommands, payingCommands } from './paying.ts'
import { type RecoveryCommands, recoveryCommands } from './recovery.ts'
import { type RequestCommands, requestCommands } from './requests.ts'
import { type ReviewCommands, reviewCommands } from './review.ts'
import { type SendingCommands, sendingCommands } from './sending.ts'
import { type SessionCommands, sessionCommands } from './sessions.ts'
import { type SettingsCommands, settingsCommands } from './settings.ts'
import { type SigningCommands, signingCommands } from './signing.ts'

/** What the wallet's own screens can do. No dapp reaches these. Each rejects with a sentence for the user. */
export type Commands = EntryCommands &
  SettingsCommands &
  NetworkCommands &
  AccountCommands &
  AssetCommands &
  HistoryCommands &
  PayingCommands &
  RequestCommands &
  SendingCommands &
  RecoveryCommands &
  ReviewCommands &
  SessionCommands &
  SigningCommands

export function createCommands(context: Context): Commands {
  return {
    ...entryCommands(context),
    ...settingsCommands(context),
    ...networkCommands(context),
    ...accountCommands(context),
    ...assetCommands(context),
    ...historyCommands(context),
    ...payingCommands(context),
    ...requestCommands(context),
    ...sendingCommands(context),
    ...recoveryCommands(context),
    ...reviewCommands(context),
    ...sessionCommands(context),
    ...signingCommands(context),
  }
}
