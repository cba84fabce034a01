export type { Allowance, AllowanceList } from './allowances/readAllowances.ts'
export type { Approval } from './approvals.ts'
export type { DescribedAsset } from './assets/AssetBook.ts'
export type { Holding, Holdings } from './assets/holdings.ts'
export type { Candidate } from './assets/listing.ts'
export type { NftDetails } from './assets/nftDetails.ts'
export type { Offers } from './assets/offers.ts'
export type { AssetSuggestion } from './assets/suggestAsset.ts'
export type { Commands } from './commands/all.ts'
export { autoLockChoices } from './commands/entry.ts'
export { type Engine, type EngineOptions, startEngine, type WalletHandle } from './engine.ts'
export type { HistoryLine, HistoryPage } from './history/lines.ts'
export type { HistoryProgress } from './history/scan.ts'
export * from './messages/index.ts'
export type { StatusNotice } from './methods/callsStatus.ts'
export type { NetworkOffer } from './networkSetup/offerNetwork.ts'
export type { RelayQuestion } from './operations/carry.ts'
export { effectsOf, hidesPower, valueSentBy } from './operations/effects.ts'
export type { ActivityLine } from './operations/entries.ts'
export type { OperationReview } from './operations/review.ts'
export {
  type Cost,
  type FeePayment,
  isSameWay,
  type TokenAmount,
  type Way,
  type WayOffer,
  wayKey,
} from './paying/ways.ts'
export { type Gap, gapOf, isWanted, unapprovedRecoverers } from './recovery/gaps.ts'
export type { Standing } from './recovery/lookout.ts'
export type { Action } from './recovery/plan.ts'
export type { SharingOffer, SharingPrice } from './sharing/offer.ts'
export { drillRequest, operationOf, requestFor, type SigningRequest, signableOf, signerOf } from './signing/request.ts'
export { linkMarker, maxRequestBytes, parseSigningRequest, requestToFile, requestToLink } from './signing/transfer.ts'
export { accountableOrigin } from './sites.ts'
export type { Alarm, UnlockedState, WalletState } from './state.ts'
export type { Effect, Sharing } from './storage/activity.ts'
export type { AssetRef, ListedAsset, MediaSources } from './storage/assets.ts'
export type { AccountRecord, Permission } from './storage/profile.ts'
export { indexedDbStore, type Store } from './storage/store.ts'
export type { Session, SessionStore } from './vault/keyring.ts'
export { checkNewPassword, minPasswordLength } from './vault/password.ts'
export { isOfPhrase } from './vault/phraseKeys.ts'
