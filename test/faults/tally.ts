/** How often each kind of fault has really happened. */
export function newTally() {
  return {
    droppedRequests: 0,
    droppedReplies: 0,
    delays: 0,
    duplicates: 0,
    garbledReplies: 0,
    bundlerRestarts: 0,
    /** Only those that took a confirmed payment off the chain. */
    reorgs: 0,
    kills: 0,
    rejections: 0,
  }
}

export type Tally = ReturnType<typeof newTally>
