import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { Interface } from 'ethers'
import * as v from 'valibot'
import type { Hex, NodeClient } from '../../sdk/chain/index.ts'
import { type EntryPointVersion, entryPoints, type Operation, toPacked } from '../../sdk/userop/index.ts'

/** A call or a creation. Addresses are in lower case. */
export interface Frame {
  type: string
  from: string
  to: string
  input: Hex
  output?: Hex
  value?: Hex
  error?: string
  calls?: Frame[]
}

export interface Step {
  op: string
  depth: number
  gas: number
  /** With a paymaster only. The top is last. */
  stack?: Hex[]
  /** With a paymaster only, in words. */
  memory?: string[]
}

/** All that an EntryPoint does to validate one operation, and nothing after. */
export interface ValidationTrace {
  root: Frame
  steps: Step[]
  /** The addresses that validation touched in any way, and that had no code before it. */
  codeless: string[]
}

/** Used for nothing else, so that leaving it out of `codeless` hides nothing. */
const bundler = `0x${'b0'.repeat(20)}`

/** @throws If the EntryPoint refuses the operation, since then the trace would not be a whole validation. */
export async function traceValidation(
  { node, version }: { node: NodeClient; version: EntryPointVersion },
  operation: Operation,
): Promise<ValidationTrace> {
  const entryPoint = entryPointInterface(version)
  // All validations come before any execution, and this one reverts the bundle before it calls anything.
  const stopper = { ...operation, callGasLimit: 2n ** 127n }
  const bundle = [operation, stopper].map((each) => toPacked(each, version))
  const data = entryPoint.encodeFunctionData('handleOps', [bundle, bundler])
  const trace = <Result>(options: object): Promise<Result> =>
    node.rpc('debug_traceCall', [{ from: bundler, to: entryPoints[version], data }, 'latest', options], v.any())

  // With stacks, a passkey's trace in Solidity is over 100 MB. The other two tracers give the addresses instead.
  // A paymaster's storage rules need them, so its operations are traced with a cheap key.
  const detail = operation.paymaster ? { enableMemory: true } : { disableStack: true }
  const [{ structLogs: steps }, root, touched, coinbase] = await Promise.all([
    trace<{ structLogs: Step[] }>({ ...detail, disableStorage: true }),
    trace<Frame>({ tracer: 'callTracer' }),
    trace<Record<string, { code?: Hex }>>({ tracer: 'prestateTracer' }),
    node.rpc('eth_coinbase', [], v.string()),
  ])
  const reason = entryPoint.parseError(root.output ?? '0x')?.args.join(' ')
  if (!reason?.includes('AA94')) throw new Error(`The EntryPoint refused the operation: ${reason}`)

  const codeless = Object.keys(touched).filter(
    (address) => (touched[address]?.code ?? '0x') === '0x' && address !== bundler && address !== coinbase,
  )
  return { root, steps, codeless }
}

const interfaces: Partial<Record<EntryPointVersion, Interface>> = {}

function entryPointInterface(version: EntryPointVersion): Interface {
  const artifact = `entrypoint-v${version.replace('.', '')}/artifacts/EntryPoint.json`
  interfaces[version] ??= new Interface(
    JSON.parse(readFileSync(createRequire(import.meta.url).resolve(artifact), 'utf8')).abi,
  )
  return interfaces[version]
}
