import type { Address, Hex } from '../../chain/index.ts'
import { hasP256Precompile, verifyKeySignature } from '../../keys/index.ts'
import { randomUuid } from '../../protocol/randomUuid.ts'
import type { Context } from '../context.ts'
import { deliver } from '../operations/deliver.ts'
import { explainFailure } from '../operations/explain.ts'
import type { Cost } from '../paying/ways.ts'
import { operationOf, type SigningRequest, signableOf } from '../signing/request.ts'
import { findPhraseKey } from '../vault/phraseKeys.ts'
import { onDemand } from './onDemand.ts'
import { whileUnlocked } from './whileUnlocked.ts'

/** For keys that sign outside the engine, and for requests from other wallets. The screens show the request first. */
export interface SigningCommands {
  /** Signs with a key of the wallet's phrase. */
  signRequest(request: SigningRequest, key: Address): Promise<Hex>
  /** Asks the chain whether the account would accept `signature` from `key`. */
  isSignedBy(request: SigningRequest, key: Address, signature: Hex): Promise<boolean>
  /** Sends the operation of a request from elsewhere, and resolves once it has succeeded. */
  sendRequest(request: SigningRequest, signature: Hex): Promise<void>
  /** What a request's operation costs its account. Nothing for any other request. */
  readCost(request: SigningRequest): Promise<Cost | undefined>
  hasP256Precompile(chainId: number): Promise<boolean>
}

export function signingCommands(context: Context): SigningCommands {
  const { keyring, keys, networks, lookout } = context
  const costOf = onDemand(context, async () => (await import('../paying/costOfRequest.ts')).costOfRequest)
  return {
    signRequest: whileUnlocked(context, async (request, id) => {
      const key = await findPhraseKey(keyring, keys.describe(id))
      if (!key) throw new Error(`${id} is not a key of this wallet's phrase.`)
      return key.sign(signableOf(request))
    }),
    isSignedBy: (request, key, signature) =>
      verifyKeySignature(networks.node(request.chainId), key, signableOf(request), signature),
    sendRequest: whileUnlocked(context, async (request, signature) => {
      const subject = operationOf(request)
      if (!subject) throw new Error('A drill has nothing to send.')
      const { domain, operation } = subject
      const label = { id: randomUuid() }
      const blockNumber = await networks.node(domain.chainId).blockNumber()
      const paying = operation.paymaster && (await costOf(subject)).paying
      await deliver(context, label, { domain, operation: { ...operation, signature }, paying, blockNumber }).catch(
        (error) => {
          throw Object.assign(error, { message: explainFailure(error) })
        },
      )
      const outcome = await context.outbox.settled(label.id)
      await lookout.checkAll()
      if (outcome.state !== 'confirmed') throw new Error(outcome.reason)
    }),
    async readCost(request) {
      const subject = operationOf(request)
      return subject && (await costOf(subject)).cost
    },
    hasP256Precompile: (chainId) => hasP256Precompile(networks.node(chainId)),
  }
}
