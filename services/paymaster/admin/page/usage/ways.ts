/** How an operation was paid for. One that this service did not quote was signed with another key or database. */
export const wayNames = { sponsored: 'Sponsored', prepaid: 'Paid before', postpaid: 'Paid after', unquoted: 'No quote' }
