import { Interface, type Result } from 'ethers'
import { type Address, defineContract, type Hex, type NodeClient } from '../../chain/index.ts'
import { isRevert } from '../../chain/rpcErrors.ts'
import { expanderAbi } from '../../userop/aggregation/contracts.generated.ts'
import { aggregationAddresses, type EntryPointVersion, entryPoints, type Operation } from '../../userop/index.ts'
import { packedTuple } from '../../userop/operation.ts'

export interface Transaction {
  to?: Address | null
  input: Hex
}

interface Wanted {
  version: EntryPointVersion
  sender: Address
  nonce: bigint
  hash: Hex
}

/** Bounds the work that a hostile wrapper's input can cause. */
const maxPlaces = 4
const coders = new Map<EntryPointVersion, Interface>()

/** The call data of an operation, from the transaction that carried it. Undefined if that does not show it. */
export async function bundledCall(
  node: NodeClient,
  transaction: Transaction,
  { version, sender, nonce, hash }: Wanted,
): Promise<Hex | undefined> {
  const coder = coderOf(version)
  const entryPoint = entryPoints[version]
  const find = (data: string): Result | undefined =>
    operationsIn(coder, data).find((operation) => operation.sender === sender && operation.nonce === nonce)
  if (transaction.to === entryPoint) return find(transaction.input)?.callData
  const input = await expanded(node, transaction)

  // Some bundlers call through a contract of their own. Its input may hold decoys, so the hash must agree.
  const selectors = ['handleOps', 'handleAggregatedOps'].map((name) => coder.getFunction(name)?.selector.slice(2))
  for (const { index } of [...input.matchAll(new RegExp(selectors.join('|'), 'g'))].slice(0, maxPlaces)) {
    const operation = find(`0x${input.slice(index)}`)
    if (!operation) continue
    const data = coder.encodeFunctionData('getUserOpHash', [operation]) as Hex
    const itsHash = await node.call({ to: entryPoint, data }).catch(unlessReverted)
    if (itsHash === hash) return operation.callData
  }
  return undefined
}

/** The input, or the EntryPoint's call that a shortened bundle stands for. Registries only grow, so it decodes as it did. */
async function expanded(node: NodeClient, { to, input }: Transaction): Promise<Hex> {
  if (to !== aggregationAddresses.expander && to !== aggregationAddresses.decompressor) return input
  const decoded = await defineContract(expanderAbi).read(node, to, 'decode', [input]).catch(unlessReverted)
  return decoded?.[1] ?? input
}

function unlessReverted(error: unknown): undefined {
  if (!isRevert(error)) throw error
}

function operationsIn(coder: Interface, data: string): Result[] {
  try {
    const call = coder.parseTransaction({ data })
    if (call?.name === 'handleOps') return [...call.args[0]]
    return call?.name === 'handleAggregatedOps' ? [...call.args[0]].flatMap((group) => [...group[0]]) : []
  } catch {
    return []
  }
}

function coderOf(version: EntryPointVersion): Interface {
  const known = coders.get(version)
  if (known) return known
  const gas = { callGasLimit: 0n, verificationGasLimit: 0n, preVerificationGas: 0n }
  const prices = { maxFeePerGas: 0n, maxPriorityFeePerGas: 0n }
  const blank: Operation = { sender: '0x', nonce: 0n, callData: '0x', signature: '0x', ...gas, ...prices }
  const tuple = packedTuple(blank, version)
  const coder = new Interface([
    `function handleOps(${tuple}[], address)`,
    `function handleAggregatedOps((${tuple}[], address, bytes)[], address)`,
    `function getUserOpHash(${tuple})`,
  ])
  coders.set(version, coder)
  return coder
}
