// The choice between an aggregator's shared bundle and going alone, as a review shows it.

/** `most` is in wei. Only the chosen one's is final. */
export type SharingPrice =
  { state: 'checking' } | { state: 'ready'; most: bigint } | { state: 'unavailable'; reason: string }

export interface SharingOffer {
  /** Of the aggregator. */
  host: string
  /** What the review's `price` is for. Absent for the moment in which the cheaper is being found. */
  chosen?: 'shared' | 'alone'
  shared: SharingPrice
  alone: SharingPrice
}
