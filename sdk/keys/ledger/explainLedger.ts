const locked = 'The Ledger is locked. Enter its PIN, open the Ethereum app, and try again.'
const wrongApp = 'Open the Ethereum app on the Ledger, and try again.'
const refused = 'The request was rejected on the Ledger.'
const unplugged = 'The Ledger was unplugged. Plug it in, and try again.'
const busy = 'The Ledger could not be opened. Close Ledger Live and other wallets that use it, and try again.'

/** By the device's status word. Which one it gives depends on its model, its firmware and the app that is open. */
const statuses: [number[], string][] = [
  [[0x5515, 0x6982, 0x6b0c], locked],
  [[0x6511, 0x6d00, 0x6d02, 0x6e00, 0x6e01], wrongApp],
  [[0x5501, 0x6985], refused],
  [[0x6a80], 'The Ledger would not read this request. Turn on "Blind signing" in its Ethereum app, and try again.'],
]

/** By the name of the library's or the browser's error. */
const names: Record<string, string> = {
  TransportOpenUserCancelled: 'No Ledger was chosen. Plug it in, unlock it, and pick it from the list.',
  DisconnectedDevice: unplugged,
  DisconnectedDeviceDuringOperation: unplugged,
  InvalidStateError: busy,
  NotAllowedError: busy,
}

/** The status word with which the device refused, or 0. */
export function statusOf(error: unknown): number {
  return Object(error).statusCode ?? 0
}

/** An error that says what to do next, or `cause` itself if it is not the device's. */
export function explainLedger(cause: unknown): unknown {
  const status = statusOf(cause)
  const unknown = `The Ledger answered with error 0x${status.toString(16)}. Update its Ethereum app, and try again.`
  const sentence = status
    ? (statuses.find(([words]) => words.includes(status))?.[1] ?? unknown)
    : names[Object(cause).name]
  return sentence ? new Error(sentence, { cause }) : cause
}
