import { erc20, readAsset } from '../../../sdk/assets/index.ts'
import type { Address } from '../../../sdk/chain/index.ts'
import type { AdminContext } from './actions.ts'

export interface HeldToken {
  address: Address
  symbol: string
  decimals: number
  /** What the contract has collected and still holds. */
  balance: bigint
}

/** The tokens that a policy accepts or an operation has paid in. An address with no token is left out. */
export async function readTokens({ projects, ledger, node, paymaster }: AdminContext): Promise<HeldToken[]> {
  const [all, usage] = await Promise.all([projects.list(), ledger.usage({ since: '1970-01-01' })])
  const accepted = all.flatMap(({ policies }) => policies).flatMap(({ rules }) => rules.tokens)
  const addresses = new Set([...accepted.map(({ address }) => address), ...usage.flatMap(({ token }) => token ?? [])])
  const tokens = await Promise.all(
    [...addresses].map(async (address) => {
      const asset = await readAsset(node, address)
      if (asset?.standard !== 'erc20') return []
      const balance = await erc20.read(node, address, 'balanceOf', [paymaster])
      return { address, symbol: asset.symbol, decimals: asset.decimals, balance }
    }),
  )
  return tokens.flat()
}
