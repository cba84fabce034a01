import { type Directory, openDirectory, type Wallet } from './directory.ts'

export interface DiscoveryOptions {
  /** The origins that may offer a wallet by framing this page. By default any may. */
  hosts?: readonly string[]
}

/** One for the page, opened on first use so that importing this module is safe on a server. */
let directory: Directory | undefined

/**
 * Calls `onChange` with all the wallets in reach, whenever one arrives or leaves.
 * @returns A function that stops the calls. Providers that were already found keep working.
 */
export function discoverWallets(onChange: (wallets: Wallet[]) => void, { hosts }: DiscoveryOptions = {}): () => void {
  directory ??= openDirectory()
  const { entries, watchers } = directory
  let reported: Wallet[] = []

  function report(): void {
    const wallets = [...entries.values()]
      .filter(({ present, source, origin }) => present && (source === window || !hosts || hosts.includes(origin)))
      .map(({ wallet }) => wallet)
    const unchanged = wallets.length === reported.length && wallets.every((wallet, at) => wallet === reported[at])
    if (unchanged || !watchers.has(report)) return
    reported = wallets
    onChange([...wallets])
  }

  watchers.add(report)
  queueMicrotask(report)
  return () => void watchers.delete(report)
}
