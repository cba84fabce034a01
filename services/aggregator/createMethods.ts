import * as v from 'valibot'
import { type StateOverrides, toQuantity } from '../../sdk/chain/index.ts'
import * as wire from '../../sdk/chain/wire.ts'
import { receiptIn } from '../../sdk/userop/inclusion.ts'
import { entryPoints, toRpc } from '../../sdk/userop/index.ts'
import { namedParams } from '../rpc/namedParams.ts'
import { admit } from './admit.ts'
import { type Context, isOverdue } from './context.ts'
import { estimate } from './estimate.ts'
import type { Attempt, Entry } from './openPool.ts'
import * as params from './params.ts'
import { quotedFees, readMarket } from './prices.ts'

type Method = {
  /** How many requests it counts as. */
  weight?: number
  answer(params: unknown[]): unknown
}

/** Hex for every bigint, as JSON-RPC has it. */
function quantities(numbers: object): object {
  return Object.fromEntries(Object.entries(numbers).map(([name, value]) => [name, toQuantity(value)]))
}

export function createMethods(context: Context): Map<string, Method> {
  const { node, pool, rules, chainId, versions } = context
  const entryPoint = params.entryPoint(versions)
  const readSend = namedParams({ userOperation: params.signedOperation, entryPoint })
  const readEstimate = namedParams({
    userOperation: params.draftOperation,
    entryPoint,
    stateOverrides: params.stateOverrides,
  })
  const readHash = namedParams({ userOpHash: wire.hash })
  const find = (list: unknown[]): Entry | undefined => pool.get(readHash(list).userOpHash)

  const methods: Record<string, Method> = {
    eth_chainId: { answer: () => toQuantity(BigInt(chainId)) },
    eth_supportedEntryPoints: { answer: () => versions.map((version) => entryPoints[version]) },
    eth_sendUserOperation: {
      weight: 10,
      answer(list) {
        const { userOperation, entryPoint } = readSend(list)
        return admit(context, entryPoint, userOperation)
      },
    },
    eth_estimateUserOperationGas: {
      weight: 5,
      async answer(list) {
        const { userOperation, entryPoint, stateOverrides } = readEstimate(list)
        return quantities(await estimate(context, entryPoint, userOperation, (stateOverrides ?? {}) as StateOverrides))
      },
    },
    eth_getUserOperationByHash: { answer: (list) => describeOperation(context, find(list)) },
    eth_getUserOperationReceipt: { answer: (list) => readReceipt(context, find(list)) },
    pimlico_getUserOperationGasPrice: {
      async answer() {
        const last = pool.books().attempts.at(-1)
        const stuck = last && isOverdue(rules, last) ? last : undefined
        // One price for all, since a bundle states it once.
        const fees = quantities(quotedFees(await readMarket(node), stuck))
        return { slow: fees, standard: fees, fast: fees }
      },
    },
    sparekey_getUserOperationStatus: { answer: (list) => describeStatus(context, find(list)) },
  }
  return new Map(Object.entries(methods))
}

/** While there is one the operation may land, even if it has been replaced in the pool. */
function attemptWith({ pool }: Context, { hash }: Entry): Attempt | undefined {
  return pool.books().attempts.findLast(({ operations }) => operations.includes(hash))
}

function describeOperation(context: Context, entry: Entry | undefined): object | null {
  if (!entry || (entry.outcome?.status === 'dropped' && !attemptWith(context, entry))) return null
  const { operation, entryPoint: version } = entry
  const outcome = entry.outcome?.status === 'included' ? entry.outcome : undefined
  return {
    userOperation: toRpc(operation, version),
    entryPoint: entryPoints[version],
    transactionHash: outcome?.transactionHash ?? null,
    blockHash: outcome?.blockHash ?? null,
    blockNumber: outcome ? toQuantity(outcome.blockNumber) : null,
  }
}

function describeStatus(context: Context, entry: Entry | undefined): object {
  if (!entry) return { status: 'unknown' }
  const { outcome } = entry
  if (outcome?.status === 'included') return { status: outcome.status, transactionHash: outcome.transactionHash }
  const attempt = attemptWith(context, entry)
  return attempt ? { status: 'submitted', transactionHash: attempt.hash } : (outcome ?? { status: 'pending' })
}

/** Read from the node each time, so that none outlives a reorg. */
async function readReceipt({ node }: Context, entry: Entry | undefined): Promise<object | null> {
  if (entry?.outcome?.status !== 'included') return null
  const { hash, operation, entryPoint: version } = entry
  const whole = v.nullable(v.looseObject({ logs: v.array(v.unknown()) }))
  const receipt = await node.rpc('eth_getTransactionReceipt', [entry.outcome.transactionHash], whole)
  const logs = v.parse(v.array(wire.log), receipt?.logs ?? [])
  const inclusion = receiptIn(logs, version, hash)
  if (!receipt || !inclusion) return null
  const { success, actualGasCost, actualGasUsed, revertData } = inclusion
  return {
    userOpHash: hash,
    entryPoint: entryPoints[version],
    sender: operation.sender,
    paymaster: operation.paymaster,
    ...quantities({ nonce: operation.nonce, actualGasCost, actualGasUsed }),
    success,
    reason: revertData,
    logs: inclusion.logs.map((log) => receipt.logs[logs.indexOf(log)]),
    receipt,
  }
}
