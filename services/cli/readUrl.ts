type UrlSetting = { role: string; flag: string; variable: string }

/** A server's URL, from its flag or else the environment. Errors never repeat it: it may hold a secret. */
export function readUrl(given: string | undefined, { role, flag, variable }: UrlSetting): string {
  const url = given ?? process.env[variable]
  if (!url) throw new Error(`No ${role} was named; pass ${flag} or set ${variable}.`)
  if (!/^https?:\/\//i.test(url) || !URL.canParse(url)) {
    throw new Error(`The ${role}'s URL must be a whole one that begins with http:// or https://.`)
  }
  return url
}

export function readNodeUrl(given: string | undefined): string {
  return readUrl(given, { role: 'node', flag: '--node-url', variable: 'ETHEREUM_URL' })
}

/** For a client on `fetch`, which refuses a login in a URL and would only say that the node cannot be reached. */
export function readPlainNodeUrl(given: string | undefined): string {
  const url = readNodeUrl(given)
  const { username, password } = new URL(url)
  if (username || password) {
    throw new Error("The node's URL cannot hold a user name or a password; put a proxy that adds them before the node.")
  }
  return url
}
