import type { Hex } from '../sdk/chain/index.ts'
import type { Signable } from '../sdk/keys/index.ts'

export const hashToSign: Signable = { type: 'message', bytes: `0x${'c3'.repeat(32)}` }

/** Typed data with a field of each sort. */
export function orderToSign(data: Hex = '0x1234', chainId = 31337): Signable {
  return {
    type: 'typedData',
    domain: { name: 'Shop', version: '1', chainId, verifyingContract: `0x${'11'.repeat(20)}` },
    types: {
      Order: [
        { name: 'buyer', type: 'address' },
        { name: 'items', type: 'Item[]' },
        { name: 'salt', type: 'bytes32' },
        { name: 'data', type: 'bytes' },
        { name: 'paid', type: 'bool' },
      ],
      Item: [
        { name: 'name', type: 'string' },
        { name: 'price', type: 'uint256' },
        { name: 'change', type: 'int64' },
      ],
    },
    message: {
      buyer: `0x${'22'.repeat(20)}`,
      items: [
        { name: 'Café', price: 2n ** 200n + 1n, change: -5n },
        { name: '', price: 0n, change: 7n },
      ],
      salt: `0x${'00'.repeat(31)}01`,
      data,
      paid: true,
    },
  }
}
