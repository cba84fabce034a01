import { accountContract } from '../../account/index.ts'
import type { Address } from '../../chain/index.ts'
import type { AccountOnChain } from '../accounts.ts'
import type { Context } from '../context.ts'
import { probePaymaster } from './probePaymaster.ts'

export interface Listings {
  /** `host` is that of the network's paymaster, if it names this contract. */
  contracts: { address: Address; host?: string; listed: boolean }[]
  /** Why the network's paymaster is missing from them. */
  trouble?: string
}

export async function readListings(context: Context, { account, chainId }: AccountOnChain): Promise<Listings> {
  const { networks, outbox } = context
  const { paymaster } = networks.get(chainId)
  const host = paymaster && new URL(paymaster.url).host
  let trouble: string | undefined
  let named: Address[] = []
  try {
    if (paymaster) named = (await probePaymaster(context, chainId, paymaster)).contracts
    if (paymaster && named.length === 0)
      trouble = `${host} does not say what its contract is. Enter it as the spender in the network's settings.`
  } catch (error) {
    trouble = (error as Error).message
  }

  // The account cannot enumerate its list, and one that has left the settings must stay removable.
  const earlier = outbox.entries.value
    .filter((entry) => entry.account === account && entry.chainId === chainId)
    .flatMap(({ effects }) => effects)
    .flatMap((effect) => (effect.type === 'listPaymaster' ? effect.paymaster : []))
  const node = networks.node(chainId)
  const exists = (await node.getCode(account)) !== '0x'
  const contracts = await Promise.all(
    [...new Set([...named, ...earlier])].map(async (address) => ({
      address,
      host: named.includes(address) ? host : undefined,
      listed: exists && (await accountContract.read(node, account, 'isPaymasterListed', [address])),
    })),
  )
  return { contracts: contracts.filter((contract) => contract.host || contract.listed), trouble }
}
