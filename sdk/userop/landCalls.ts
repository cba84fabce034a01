import { type Hex, RpcError } from '../chain/index.ts'
import { sleep } from '../chain/sleep.ts'
import { classifyOperationError, entryPointCodeOf } from './classifyError.ts'
import { findInclusion, isNonceUsed } from './inclusion.ts'
import { hash, type Operation } from './operation.ts'
import { poll } from './poll.ts'
import { type PrepareOptions, prepareCalls } from './prepareCalls.ts'
import type { OperationReceipt } from './receipt.ts'
import { resender } from './resender.ts'
import type { Route } from './route.ts'
import { sendOperation } from './send.ts'
import { findShortfall } from './shortfall.ts'
import type { Call, SmartAccount } from './smartAccount.ts'

export interface SendOptions extends PrepareOptions {
  /** How long to wait for the operation to land, from when its turn comes; 5 minutes by default. */
  timeoutMs?: number
  /** Awaited before each signed operation leaves, to store it. If it throws, that operation is not sent. */
  onSigned?(operation: Operation, hash: Hex): unknown
}

/** Another operation has used the nonce, so this one can never land. */
export class OperationReplacedError extends Error {
  override readonly name = 'OperationReplacedError'
}

/** Before the second, third and fourth build. */
const rebuildPausesMs = [250, 500, 1000]
/** How far before the start logs are searched, since a reorg or a lagging node can put an operation there. */
const blocksOfSlack = 64n

/**
 * Prepares, signs, sends and waits. A refused operation is still signed and in a stranger's hands, so every
 * rebuild keeps its nonce until the chain shows that another operation has used that.
 */
export async function landCalls(
  route: Route,
  account: SmartAccount,
  calls: readonly Call[],
  options: SendOptions & { deadline: number; onSent(operation: Operation): void },
): Promise<OperationReceipt> {
  const { deadline } = options
  const head = await route.node.blockNumber()
  const signed = { hashes: [] as Hex[], fromBlock: head > blocksOfSlack ? head - blocksOfSlack : 0n }
  /** The last one signed, while it could land. */
  let live: Operation | undefined

  async function signAndSend(): Promise<Operation> {
    const pinned = live ? { ...options, nonce: live.nonce, nonceKey: undefined } : options
    const { operation: prepared } = await prepareCalls(route, account, calls, pinned)
    const shortfall = await findShortfall(route, prepared, calls, options.overrides)
    const obstacle = shortfall ?? (await account.findObstacle?.(prepared, route))
    if (obstacle) throw new Error(obstacle)

    const operation = { ...prepared, signature: await account.sign(prepared, route) }
    await options.onSigned?.(operation, hash(operation, route))
    live = operation
    signed.hashes.push(hash(operation, route))
    await sendOperation(route, operation).catch((error) => {
      // With no answer it may have arrived, so it is waited for like one that did.
      if (error instanceof RpcError) throw error
    })
    return operation
  }

  async function fateOf(operation: Operation): Promise<OperationReceipt | 'taken' | undefined> {
    const inclusion = await findInclusion(route, operation, signed)
    if (!inclusion) return undefined
    return signed.hashes.includes(inclusion.hash) ? inclusion : 'taken'
  }

  /** What became of a refused operation's nonce. `open` if that is still free, and so safe to sign for again. */
  function outwait(refused: Operation, error: unknown): Promise<OperationReceipt | 'taken' | 'open'> {
    const isContested = isConflict(error)
    const look = async (): Promise<OperationReceipt | 'taken' | 'open' | undefined> => {
      if (await isNonceUsed(route, refused)) return fateOf(refused)
      // The rival may be one that creates the account under another nonce key.
      const isSettled = !isContested || (refused.factory && (await route.node.getCode(refused.sender)) !== '0x')
      return isSettled ? 'open' : undefined
    }
    return poll(
      look,
      deadline,
      `Operation ${hash(refused, route)} was refused, as another holds nonce ${refused.nonce}.`,
    )
  }

  /** Waits for a sent operation. Gives the bundler's refusal if its quote has expired, which a new one cures. */
  async function follow(sent: Operation): Promise<OperationReceipt | RpcError> {
    options.onSent(sent)
    const name = `Operation ${hash(sent, route)}`
    const resend = resender(route, sent)
    async function look(): Promise<OperationReceipt | RpcError | 'taken' | undefined> {
      const fate = await fateOf(sent)
      if (fate) return fate
      const refusal = await resend()
      return sent.paymaster && isOutOfDate(refusal) ? refusal : undefined
    }
    const fate = await poll(look, deadline, `${name} is not confirmed yet, and may still land.`)
    if (fate !== 'taken') return fate
    throw new OperationReplacedError(
      `${name} was replaced by another with nonce ${sent.nonce}, and can no longer land.`,
    )
  }

  for (let rebuilds = 0; ; rebuilds++) {
    const outcome = await signAndSend().then(follow, (error: unknown) => ({ error }))
    if ('success' in outcome) return outcome
    const error = outcome instanceof RpcError ? outcome : outcome.error

    // An earlier build may have landed, and be the reason for any failure of this one.
    const isOvertaken = live && rebuilds > 0 && (await isNonceUsed(route, live))
    const isCurable = isOvertaken || isConflict(error) ? options.nonce === undefined : isOutOfDate(error)
    const pauseMs = isCurable ? rebuildPausesMs[rebuilds] : undefined
    if (!pauseMs && !isOvertaken) throw error

    await sleep(pauseMs ?? 0)
    const fate = live ? await outwait(live, error) : 'open'
    if (typeof fate === 'object') return fate
    if (!pauseMs) throw error
    if (fate === 'taken') live = undefined
  }
}

function isOutOfDate(error: unknown): boolean {
  return error instanceof RpcError && (error.code === -32503 || entryPointCodeOf(error) === 'AA32')
}

function isConflict(error: unknown): boolean {
  return ['nonceUsed', 'nonceHeld', 'alreadyDeployed'].includes(classifyOperationError(error))
}
