import { type Address, parseAddress } from '../../chain/index.ts'
import type { Key } from '../../keys/index.ts'
import { maxFee, type SmartAccount, toSignable } from '../../userop/index.ts'
import { accountContract } from '../calls.ts'
import { nonceKeyBaseOf } from '../nonceKeyBase.ts'
import { explainFeeExcess, explainSessionRevert } from './explainRevert.ts'

/** The account at `address` as its session key `key` may use it, for `createAccountClient` on any EntryPoint. */
export function sessionAccount(address: Address, key: Key): SmartAccount {
  return {
    address: parseAddress(address),
    stubSignature: key.stubSignature,
    nonceKeyBase: nonceKeyBaseOf(key.id),
    encodeCalls: (calls) => accountContract.encodeCall('actAsSessionKey', [key.id, calls]),
    sign: (operation, domain) => key.sign(toSignable(operation, domain)),
    explainRevert: explainSessionRevert,
    // Bundlers estimate at prices of their own, and v0.6 would not say why it refuses.
    async findObstacle(operation, { node, version }) {
      const [, expiry, left] = await accountContract.read(node, operation.sender, 'sessionOf', [key.id])
      const fee = maxFee(operation, version)
      return expiry !== 0 && fee > left ? explainFeeExcess(fee, left) : undefined
    },
  }
}
