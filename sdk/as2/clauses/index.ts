export { type PaymentEvent, type TimeEvent, walkPaymentTrail, walkTimeTrail } from './clauseTrail.ts'
export { paymentClausesAbi, paymentClausesAddress, timeClausesAbi, timeClausesAddress } from './contracts.generated.ts'
export {
  checkPaymentCall,
  type PaymentCheck,
  type PaymentResult,
  type PaymentStatistics,
  paymentResults,
  readPaymentChecks,
  readPaymentStatistics,
} from './paymentChecks.ts'
export {
  attachPaymentCall,
  hashPaymentTerms,
  type PaymentReceiver,
  type PaymentTerms,
  paymentPeriodDates,
  paymentTermsIn,
} from './paymentTerms.ts'
export { type Clause, type RequestClauses, readClauses } from './readClauses.ts'
export type { ClauseDates } from './termRules.ts'
export {
  correctTimeCall,
  logTimeCall,
  readTimeEntries,
  type TimeEntry,
  voidTimeCall,
  type WorkedTime,
} from './timeEntries.ts'
export { attachTimeCall, hashTimeTerms, type TimeTerms, timeTermsIn } from './timeTerms.ts'
export { readTimeTotals, readTimeWeek, type TimeSpan, type TimeTotal } from './timeTotals.ts'
export { tryClauseCall } from './tryClauseCall.ts'
