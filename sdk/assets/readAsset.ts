import { AbiCoder, getBytes } from 'ethers'
import { maxTokenDecimals } from '../chain/config.ts'
import type { Address, Hex, NodeClient } from '../chain/index.ts'
import { isRevert } from '../chain/rpcErrors.ts'
import type { Asset } from './asset.ts'
import { erc20, erc721 } from './contracts.ts'

const interfaceIds = { erc721: '0x80ac58cd', erc1155: '0xd9b67a26', invalid: '0xffffffff' } as const
const maxNameLength = 64
const maxSymbolLength = 16

/**
 * What the contract at `address` says that it is, in one round trip on a node that batches. A token that does not
 * give its decimals counts in whole units.
 * @returns Undefined if it is neither a token nor a collection.
 * @throws If the node cannot be asked.
 */
export async function readAsset(node: NodeClient, address: Address): Promise<Asset | undefined> {
  const ask = (data: Hex): Promise<Hex> => node.call({ to: address, data }).catch(emptyIfReverted)
  const supports = async (id: Hex): Promise<boolean> =>
    wordOf(await ask(erc721.encodeCall('supportsInterface', [id]))) === 1n
  const [name, symbol, decimals, balance, is721, is1155, saysYesToAll] = await Promise.all([
    ask(erc20.encodeCall('name', [])),
    ask(erc20.encodeCall('symbol', [])),
    ask(erc20.encodeCall('decimals', [])).then(wordOf),
    // Not the zero address, for which some tokens revert.
    ask(erc20.encodeCall('balanceOf', [address])).then(wordOf),
    supports(interfaceIds.erc721),
    supports(interfaceIds.erc1155),
    supports(interfaceIds.invalid),
  ])
  const names = { address, name: textOf(name, maxNameLength), symbol: textOf(symbol, maxSymbolLength) }
  if (!saysYesToAll && (is721 || is1155)) return { ...names, standard: is721 ? 'erc721' : 'erc1155', decimals: 0 }
  if (balance === undefined || (decimals ?? 0n) > maxTokenDecimals) return undefined
  return { ...names, standard: 'erc20', decimals: Number(decimals ?? 0n) }
}

/** A node that is merely busy must not turn a token of 18 decimals into one of none. */
export function emptyIfReverted(error: unknown): Hex {
  if (isRevert(error)) return '0x'
  throw error
}

export function wordOf(answer: Hex): bigint | undefined {
  return answer.length >= 66 ? BigInt(answer.slice(0, 66)) : undefined
}

/** From a `string` or a `bytes32`. */
function textOf(answer: Hex, maxLength: number): string {
  let bytes = answer
  try {
    if (answer.length !== 66) bytes = AbiCoder.defaultAbiCoder().decode(['bytes'], answer)[0]
  } catch {
    return ''
  }
  const text = new TextDecoder().decode(getBytes(bytes).subarray(0, 4 * maxLength))
  return [...text.replace(/\0.*/s, '').trim()].slice(0, maxLength).join('')
}
