import { accountContract, type Call } from '../../account/index.ts'
import { erc20, erc721, erc1155 } from '../../assets/index.ts'
import type { Address, Hex } from '../../chain/index.ts'
import { callsOf } from '../operations/effects.ts'
import { Archive } from './Archive.ts'
import type { HistoryParts } from './History.ts'

export async function readPayees(parts: HistoryParts, address: Address, chainId: number): Promise<Address[]> {
  const account = parts.accounts.get(address).address
  const { payees } = await new Archive(parts.store, account, chainId).digestIfReadable()
  const recent = parts.outbox.entries.value
    .filter((entry) => entry.account === account && entry.chainId === chainId && entry.outcome.state === 'confirmed')
    .flatMap(({ attempts }) => payeesIn(account, attempts[0].operation.callData))
  return [...new Set([...recent, ...payees])]
}

/** From the calls and never from logs, as any token can log a transfer to a look-alike. */
export function payeesIn(account: Address, callData: Hex): Address[] {
  // A dapp chooses whom its session key pays.
  if (accountContract.decodeCall('actAsSessionKey', callData)) return []
  return callsOf(account, callData).flatMap((call) => payeeOf(call) ?? [])
}

function payeeOf({ to, value, data }: Call): Address | undefined {
  if (value > 0n) return to
  const token = erc20.decodeCall('transfer', data)
  if (token) return token[1] > 0n ? token[0] : undefined
  return (erc721.decodeCall('safeTransferFrom', data) ?? erc1155.decodeCall('safeTransferFrom', data))?.[1]
}
