import { erc20, erc721 } from '../../assets/index.ts'
import { isUnlimited } from '../../assets/isUnlimited.ts'
import { permit2, permit2Address } from '../../assets/permit2.ts'
import { type Address, MissingContractError, type NodeClient, TransportError, zeroAddress } from '../../chain/index.ts'
import { isRevert } from '../../chain/rpcErrors.ts'
import { Archive } from '../history/Archive.ts'
import type { Grant } from '../history/format.ts'
import type { HistoryParts } from '../history/History.ts'
import { isDoubtful, keyOf } from './grants.ts'

/** What a spender can take from the account now. */
export interface Allowance extends Omit<Grant, 'own' | 'unlogged'> {
  key: string
  /** Of a token. */
  amount?: bigint
  unlimited: boolean
  /** Of Permit2's, in seconds since 1970. */
  expiresAt?: number
  /** Only an unlisted contract's own word says that the account gave it. Revoking it would run that contract. */
  doubtful: boolean
}

export interface AllowanceList {
  /** Unlimited ones first. */
  open: Allowance[]
  /** How many the node could not be asked about. */
  unread: number
}

type Terms = Pick<Allowance, 'unlimited'> & Partial<Pick<Allowance, 'amount' | 'expiresAt' | 'spender'>>

const readsAtOnce = 40

/** Asks the chain which of the approvals that the scan has found are still open. */
export async function readAllowances(parts: HistoryParts, address: Address, chainId: number): Promise<AllowanceList> {
  const account = parts.accounts.get(address).address
  const node = parts.networks.node(chainId)
  const listed = new Set(parts.assets.listedOn(chainId).map((asset) => asset.address))
  const [{ grants }, { timestamp }] = await Promise.all([
    new Archive(parts.store, account, chainId).digest(),
    node.getBlock(),
  ])

  const list: AllowanceList = { open: [], unread: 0 }
  async function read(grant: Grant): Promise<Allowance[]> {
    const { own: _, unlogged, ...named } = grant
    try {
      const terms = await termsOf(node, account, grant, Number(timestamp))
      return terms ? [{ ...named, ...terms, key: keyOf(grant), doubtful: isDoubtful(grant, listed) }] : []
    } catch (error) {
      if (error instanceof TransportError) throw error
      // A burnt NFT reverts, and so does a contract that was only guessed to be a token.
      // One contract's failure must not hide the others' allowances, nor pass for "closed".
      const isClosed = error instanceof MissingContractError || ((grant.kind === 'nft' || unlogged) && isRevert(error))
      if (!isClosed && !isDoubtful(grant, listed)) list.unread++
      return []
    }
  }
  for (let first = 0; first < grants.length; first += readsAtOnce) {
    list.open.push(...(await Promise.all(grants.slice(first, first + readsAtOnce).map(read))).flat())
  }
  list.open.sort((a, b) => Number(b.unlimited) - Number(a.unlimited) || a.asset.localeCompare(b.asset))
  return list
}

/** Nothing if it is closed. */
export async function termsOf(
  node: NodeClient,
  account: Address,
  grant: Grant,
  now: number,
): Promise<Terms | undefined> {
  const { kind, asset, spender, id = 0n } = grant
  switch (kind) {
    case 'token': {
      const amount = await erc20.read(node, asset, 'allowance', [account, spender])
      return amount > 0n ? { amount, unlimited: isUnlimited(amount) } : undefined
    }
    case 'permit2': {
      const [amount, expiresAt] = await permit2.read(node, permit2Address, 'allowance', [account, asset, spender])
      return amount > 0n && expiresAt >= now ? { amount, unlimited: isUnlimited(amount), expiresAt } : undefined
    }
    case 'collection':
      return (await erc721.read(node, asset, 'isApprovedForAll', [account, spender])) ? { unlimited: true } : undefined
    case 'nft': {
      const [owner, approved] = await Promise.all([
        erc721.read(node, asset, 'ownerOf', [id]),
        erc721.read(node, asset, 'getApproved', [id]),
      ])
      return owner === account && approved !== zeroAddress ? { spender: approved, unlimited: false } : undefined
    }
  }
}
