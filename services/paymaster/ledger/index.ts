export {
  type Budget,
  type Claim,
  type Limit,
  type Period,
  periods,
  type Refusal,
  type SignedQuote,
  type Way,
} from './budget.ts'
export { type Ledger, type LedgerOptions, openLedger } from './openLedger.ts'
export type { Debt, RecordedOperation, Usage } from './reports.ts'
