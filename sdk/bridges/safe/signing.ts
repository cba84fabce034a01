import { getBytes, hashMessage } from 'ethers'
import * as v from 'valibot'
import type { Hex } from '../../chain/index.ts'
import * as wire from '../../chain/wire.ts'
import { digestOf } from '../../keys/index.ts'
import { parseTypedData } from '../../keys/typedData/parseTypedData.ts'
import { unusedType } from '../../keys/typedData/typedData.ts'
import { errorCodes, ProviderError } from '../../protocol/index.ts'
import { parseParams, requireAccount, type SafeMethod } from './safeMethod.ts'

const typedMessage = v.object({
  typedData: v.looseObject({ types: v.record(v.string(), v.array(v.looseObject({ type: v.string() }))) }),
})

export const signingMethods: Record<string, SafeMethod> = {
  async signMessage(app, params) {
    const { message } = parseParams(v.object({ message: v.string() }), params)
    const signature = (await app.ask('personal_sign', [message, await requireAccount(app)])) as Hex
    // The provider's `personal_sign` arrives here too, so hex means bytes.
    return app.messages.add(hashMessage(v.is(wire.hex, message) ? getBytes(message) : message) as Hex, signature)
  },

  async signTypedMessage(app, params) {
    const { typedData } = parseParams(typedMessage, params)
    const whole = { ...typedData, primaryType: typedData.primaryType ?? unusedType(typedData.types) }
    if (!whole.primaryType) throw new ProviderError(errorCodes.invalidParams, 'typedData.primaryType is missing.')
    const signature = (await app.ask('eth_signTypedData_v4', [await requireAccount(app), whole])) as Hex
    return app.messages.add(digestOf({ type: 'typedData', ...parseTypedData(whole) }), signature)
  },

  getOffChainSignature({ messages }, params) {
    const signature = messages.signatureOf(parseParams(v.tuple([wire.hash]), params)[0])
    if (!signature) throw new ProviderError(errorCodes.invalidParams, 'This page has had no such message signed.')
    return signature
  },
}
