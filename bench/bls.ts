// The same token transfers as four kinds of bundle, in real transactions.
import { Interface, id, toBeHex, ZeroHash } from 'ethers'
import * as v from 'valibot'
import { deployContracts } from '../sdk/account/index.ts'
import type { Address, Hex } from '../sdk/chain/index.ts'
import { aggregateProofs, blsKey } from '../sdk/keys/bls/index.ts'
import { keyFromPrivateKey, readBlsSignature, withoutProof } from '../sdk/keys/index.ts'
import {
  type Bundle,
  type BundleCall,
  deployAggregation,
  encodeAggregated,
  encodeCompressed,
  encodeExpanded,
  entryPoints,
  type Operation,
  readRegistrations,
  registrationCalls,
  toPacked,
} from '../sdk/userop/index.ts'
import { packedTuple } from '../sdk/userop/operation.ts'
import { planPayments, setStorage, signPayment, version } from './bls/crowd.ts'
import { type Cost, transact, tryBundle } from './bls/transact.ts'
import { type Arena, inArena } from './gas/arena.ts'

const layers = ['plain', 'aggregated', 'expanded', 'compressed'] as const

export type Row = Record<(typeof layers)[number], Cost> & {
  operations: number
  /** The compressed bundle before anything in it was registered. */
  unregistered: Cost
  /** The price of a byte, in gas, above which compressed is cheaper than plain. Null if it is no shorter. */
  breakEven: { raw: number | null; deflated: number | null }
}
export type BlsReport = {
  rows: Row[]
  /** Between the smallest bundle and the largest. */
  bytesPerExtraOperation: number
  bytesPerOperationAt20: number
  targets: typeof targets
  /** Transactions of their own: one key, and then the four indexes of a first payment. */
  registration: { key: Cost; indexes: Cost; gasPerExtraIndex: number }
}

const targets = { bytesPerExtraOperation: 22, bytesPerOperationAt20: 33 }
const wax = { bytesPerExtraOperation: 27, bytesPerOperationAt20: 36 }
const earlierRegistrations = 1_000_000
const earlierBundles = 10_000

/** @param sizes Rising, from 1, and with 20 among them. */
export function measure(sizes = [1, 2, 5, 20, 100]): Promise<BlsReport> {
  return inArena(async (arena) => {
    const { node, signer } = arena
    const from = (await signer.getAddress()) as Address
    await deployContracts(signer)
    const { addressRegistry } = await deployAggregation(signer)
    await setStorage(arena, addressRegistry, ZeroHash, earlierRegistrations)
    await node.rpc('anvil_setNonce', [from, toBeHex(earlierBundles)], v.unknown())

    const payments = await planPayments(arena, Math.max(...sizes))
    const [ecdsa, bls]: [Operation[], Operation[]] = [[], []]
    for (const [place, payment] of payments.entries()) {
      // Short of 32 bytes, to be below both curves' orders.
      const secret = toBeHex(BigInt(id(`key ${place}`)) >> 8n, 32) as Hex
      ecdsa.push(await signPayment(arena, keyFromPrivateKey(secret), payment))
      bls.push(await signPayment(arena, blsKey(secret), payment))
    }

    const { operations } = bundleOf(bls, from)
    const none = await readRegistrations(node, operations)
    const registration = await register(arena, operations)
    const all = await readRegistrations(node, operations)

    const rows: Row[] = []
    for (const size of sizes) {
      const bundle = bundleOf(bls.slice(0, size), from)
      const send = (call: BundleCall): Promise<Cost> => tryBundle(arena, call, payments.slice(0, size))
      const plain = await send(plainBundle(ecdsa.slice(0, size), from))
      const compressed = await send(encodeCompressed(bundle, all))
      rows.push({
        operations: size,
        plain,
        aggregated: await send(encodeAggregated(bundle)),
        expanded: await send(encodeExpanded(bundle)),
        compressed,
        unregistered: await send(encodeCompressed(bundle, none)),
        breakEven: {
          raw: breakEven(plain, compressed, 'bytes'),
          deflated: breakEven(plain, compressed, 'deflatedBytes'),
        },
      })
    }

    const bytesAt = (size: number): number => (rows[sizes.indexOf(size)] as Row).compressed.bytes
    const bytesPerExtraOperation = tenths((bytesAt(payments.length) - bytesAt(1)) / (payments.length - 1))
    return { rows, bytesPerExtraOperation, bytesPerOperationAt20: tenths(bytesAt(20) / 20), targets, registration }
  })
}

export function describe(report: BlsReport): string {
  const { rows, registration } = report
  const number = (value: number | null): string => value?.toLocaleString('en-US') ?? 'never'
  const line = (name: string, cells: string[]): string => name.padEnd(14) + cells.map((c) => c.padStart(12)).join('')
  const across = (name: string, cell: (row: Row) => number | null): string => line(name, rows.map(cell).map(number))
  const table = (title: string, figure: keyof Cost): string[] => [
    `\n${title}`,
    ...[...layers, 'unregistered' as const].map((layer) => across(layer, (row) => row[layer][figure])),
  ]
  const cost = ({ bytes, gas }: Cost): string => `${bytes} bytes, ${number(gas)} gas`
  return [
    across('operations', (row) => row.operations),
    ...table('Bytes of the signed transaction', 'bytes'),
    ...table('The same, deflated', 'deflatedBytes'),
    ...table('Gas', 'gas'),
    ...table('Of that, what the EntryPoint does not meter', 'unmeteredGas'),
    '\nCompressed is cheaper than plain once a byte costs as much as this much gas',
    across('raw', (row) => row.breakEven.raw),
    across('deflated', (row) => row.breakEven.deflated),
    `\nRegistering a key: ${cost(registration.key)}. Four indexes: ${cost(registration.indexes)}.`,
    `Each further index: ${number(registration.gasPerExtraIndex)} gas.\n`,
    ...(Object.keys(targets) as (keyof typeof targets)[]).map((name) => {
      const verdict = report[name] <= targets[name] ? 'met' : 'MISSED'
      return `${name}: ${report[name]}, target ${targets[name]}: ${verdict}. WAX publishes ${wax[name]}.`
    }),
  ].join('\n')
}

function bundleOf(signed: readonly Operation[], from: Address): Bundle {
  const proof = aggregateProofs(signed.map(({ signature }) => readBlsSignature(signature)?.proof as Hex))
  const operations = signed.map((operation) => ({ ...operation, signature: withoutProof(operation.signature) }))
  return { version, operations, proof, beneficiary: from, from }
}

function plainBundle(operations: readonly Operation[], beneficiary: Address): BundleCall {
  const entryPoint = new Interface([
    `function handleOps(${packedTuple(operations[0] as Operation, version)}[], address)`,
  ])
  const packed = operations.map((operation) => toPacked(operation, version))
  return { to: entryPoints[version], data: entryPoint.encodeFunctionData('handleOps', [packed, beneficiary]) as Hex }
}

/** The first operation's names on their own, and then all the others'. */
async function register(arena: Arena, operations: readonly Operation[]): Promise<BlsReport['registration']> {
  const costs: Cost[] = []
  const indexCounts: number[] = []
  for (const some of [operations.slice(0, 1), operations]) {
    const calls = registrationCalls(some, await readRegistrations(arena.node, some))
    for (const call of calls) costs.push(await transact(arena, call))
    indexCounts.push((await readRegistrations(arena.node, some)).addresses.size)
  }
  const [key, indexes, rest] = [costs[0], costs[1], costs.at(-1)] as [Cost, Cost, Cost]
  const [first, total] = indexCounts as [number, number]
  return { key, indexes, gasPerExtraIndex: Math.round((rest.gas - indexes.gas) / (total - 2 * first)) }
}

function breakEven(plain: Cost, compressed: Cost, size: 'bytes' | 'deflatedBytes'): number | null {
  const saved = plain[size] - compressed[size]
  return saved > 0 ? Math.ceil((compressed.gas - plain.gas) / saved) : null
}

function tenths(value: number): number {
  return Math.ceil(value * 10) / 10
}
