import { dataSlice, zeroPadValue } from 'ethers'
import { findLogs } from '../chain/findLogs.ts'
import { type Address, type Hex, isSameAddress, type NodeClient, parseAddress } from '../chain/index.ts'
import { accountContract, factoryContract } from './calls.ts'
import { type AccountOrigin, accountAddress, factoryAddress } from './factory.ts'
import { type AccountStatus, readAccount } from './status.ts'

export interface FoundAccount {
  origin: AccountOrigin
  status: AccountStatus
}

export interface AccountSearch {
  role: 'recoverer' | 'owner'
  keys: readonly Address[]
  /** No earlier than the factory's deployment, to save requests. */
  fromBlock?: bigint
  /** By default the latest. */
  toBlock?: bigint
}

/** The proxy's code is 75 bytes, and its last 20 are the first owner. */
const proxyLength = 75
/** Wallets use small indexes, which are quicker to try than to look up. */
const likelyIndexes = 64n

/**
 * Searches the logs, newest first, for the accounts in which one of `keys` has that role now. An `owner` search
 * finds those that were handed to the key, or are or were recovered for it.
 * Yields after each range, with the block reached.
 *
 * Anyone can name any key in their own account, so what is found need not be the user's.
 */
export async function* findAccounts(
  node: NodeClient,
  { role, keys, fromBlock = 0n, toBlock: upTo }: AccountSearch,
): AsyncGenerator<{ found: FoundAccount[]; reached: bigint }> {
  const ids = keys.map(toTopic)
  const topics =
    role === 'recoverer'
      ? [accountContract.eventTopic('RecovererSet'), ids]
      : [[accountContract.eventTopic('OwnerChanged'), accountContract.eventTopic('RecoveryStarted')], null, ids]
  const hasRole = ({ owner, recoverers, recovery }: AccountStatus): boolean =>
    (role === 'owner' ? [owner, recovery?.newOwner ?? owner] : recoverers.map(({ key }) => key)).some((id) =>
      keys.some((key) => isSameAddress(key, id)),
    )

  const toBlock = upTo ?? (await node.blockNumber())
  const seen = new Set<Address>()
  for await (const range of findLogs(node, { topics, fromBlock, toBlock }, { newestFirst: true })) {
    const found: FoundAccount[] = []
    for (const { address } of range.logs) {
      if (seen.has(address)) continue
      seen.add(address)
      const account = await lookUpAccount(node, address, fromBlock)
      if (account && hasRole(account.status)) found.push(account)
    }
    yield { found, reached: range.fromBlock }
  }
}

/** The Sparekey account at `address`, or undefined. Any contract can emit our events, but none can fake this. */
export async function lookUpAccount(
  node: NodeClient,
  address: Address,
  fromBlock = 0n,
): Promise<FoundAccount | undefined> {
  const code = await node.getCode(address)
  if (code.length !== 2 + 2 * proxyLength) return undefined
  const firstOwner = parseAddress(dataSlice(code, proxyLength - 20))

  for await (const index of candidateIndexes(node, address, fromBlock)) {
    const origin = { factory: factoryAddress, firstOwner, index }
    if (isSameAddress(accountAddress(origin), address)) return { origin, status: await readAccount(node, origin) }
  }
  return undefined
}

async function* candidateIndexes(node: NodeClient, account: Address, fromBlock: bigint): AsyncGenerator<bigint> {
  for (let index = 0n; index < likelyIndexes; index++) yield index

  const topics = [factoryContract.eventTopic('AccountCreated'), toTopic(account)]
  const filter = { address: factoryAddress, topics, fromBlock, toBlock: await node.blockNumber() }
  for await (const { logs } of findLogs(node, filter, { newestFirst: true })) {
    yield* logs.flatMap((log) => factoryContract.decodeEvent('AccountCreated', log)?.index ?? [])
  }
}

function toTopic(address: Address): Hex {
  return zeroPadValue(address, 32) as Hex
}
