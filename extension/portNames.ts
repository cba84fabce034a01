export const screensPort = 'screens'
/** Followed by the framed dapp's origin, when the page is a host that speaks for one. */
export const relayPort = 'relay '
