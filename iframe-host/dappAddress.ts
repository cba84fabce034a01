const maxLength = 8192

export function isLoopback({ hostname }: URL): boolean {
  return /^((.+\.)?localhost|127(\.\d+){3}|\[::1\])$/.test(hostname)
}

/**
 * Reads what the user typed in the bar. A missing scheme means https, or http for this computer.
 * @throws With the reason, if the host must not frame it.
 */
export function parseDappAddress(text: string, hostOrigin: string): URL {
  const typed = text.trim()
  if (!typed) throw new Error('Enter the address of a dapp.')
  if (typed.length > maxLength) throw new Error('This address is too long.')

  // In "localhost:3000", what stands before the colon is not a scheme.
  const hasScheme = /^[a-z][a-z\d+.-]*:(?!\d+([/?#]|$))/i.test(typed)
  const url = toUrl(hasScheme ? typed : `https://${typed}`)
  if (!hasScheme && isLoopback(url)) url.protocol = 'http:'

  if (url.protocol !== 'https:' && !(url.protocol === 'http:' && isLoopback(url))) {
    throw new Error('The host opens https addresses only, and http on this computer (localhost).')
  }
  if (url.username || url.password) throw new Error(`Leave out the part before "@"; this address leads to ${url.host}.`)
  if (url.origin === hostOrigin)
    throw new Error("That is the host's own address. A page from it could read your wallet.")
  return url
}

function toUrl(text: string): URL {
  // Browsers would escape a space in a host name, and then fail to find it.
  if (!URL.canParse(text) || new URL(text).hostname.includes('%')) throw new Error('That is not a web address.')
  return new URL(text)
}
