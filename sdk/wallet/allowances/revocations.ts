import type { Call } from '../../account/index.ts'
import { erc20, erc721 } from '../../assets/index.ts'
import { permit2, permit2Address } from '../../assets/permit2.ts'
import { zeroAddress } from '../../chain/index.ts'
import type { Allowance } from './readAllowances.ts'

/** Of allowances or session keys. Each takes at most 320 bytes of a batch, so this leaves over a kilobyte of a bundler's 8 for the signature. */
export const maxRevocations = 20

/** The allowances in groups that each fit one operation. */
export function splitRevocations(allowances: readonly Allowance[]): Allowance[][] {
  return Array.from({ length: Math.ceil(allowances.length / maxRevocations) }, (_, part) =>
    allowances.slice(part * maxRevocations, (part + 1) * maxRevocations),
  )
}

export function revokingCall({ kind, asset, spender, id = 0n }: Allowance): Call {
  const call = { to: asset, value: 0n }
  switch (kind) {
    case 'token':
      return { ...call, data: erc20.encodeCall('approve', [spender, 0n]) }
    case 'nft':
      // ERC-721's `approve` has the signature of ERC-20's.
      return { ...call, data: erc20.encodeCall('approve', [zeroAddress, id]) }
    case 'collection':
      return { ...call, data: erc721.encodeCall('setApprovalForAll', [spender, false]) }
    case 'permit2':
      return { ...call, to: permit2Address, data: permit2.encodeCall('approve', [asset, spender, 0n, 0]) }
  }
}
