import { isError } from 'ethers'
import { accountContract } from '../../sdk/account/index.ts'
import { type Address, MissingContractError, type NodeClient, toQuantity, zeroAddress } from '../../sdk/chain/index.ts'
import { isRevert } from '../../sdk/chain/rpcErrors.ts'
import * as wire from '../../sdk/chain/wire.ts'
import type { Recovery } from './changes.ts'

export type Inspection = { isAccount: boolean; recovery?: Recovery }

/** Whether an address answers as an account does, and its running recovery, at a block or else the latest. */
export async function inspectAccount(node: NodeClient, address: Address, block?: bigint): Promise<Inspection> {
  const tag = block === undefined ? 'latest' : toQuantity(block)
  const atBlock: NodeClient = { ...node, call: (request) => node.rpc('eth_call', [request, tag], wire.hex) }
  try {
    const [starter, newOwner, readyAt] = await accountContract.read(atBlock, address, 'recovery', [])
    return { isAccount: true, recovery: starter === zeroAddress ? undefined : { starter, newOwner, readyAt } }
  } catch (error) {
    if (isRevert(error) || error instanceof MissingContractError || isError(error, 'BAD_DATA'))
      return { isAccount: false }
    throw error
  }
}
