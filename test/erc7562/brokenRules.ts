// ERC-7562's rules for an unstaked account and factory, and for a paymaster.
// Stricter than the standard: for the account no storage but its own, no CREATE, and no call to the EntryPoint but a payment.
// Not seen, since the trace has no stacks: an EXTCODE* of the EntryPoint (OP-054).
import { dataLength } from 'ethers'
import { entryPoints, type Operation, type Route, toPacked } from '../../sdk/userop/index.ts'
import { type PaymasterAccess, paymasterRules } from './paymasterRules.ts'
import { type Frame, type Step, traceValidation, type ValidationTrace } from './traceValidation.ts'

export const maxVerificationGas = 500_000n
const gasSlack = 4000n
const maxOperationSize = 8192

const environment = new Set(
  'ORIGIN GASPRICE BLOCKHASH COINBASE TIMESTAMP NUMBER DIFFICULTY PREVRANDAO GASLIMIT BASEFEE BLOBHASH BLOBBASEFEE'.split(
    ' ',
  ),
)
const banned = new Set([...environment, 'CREATE', 'INVALID', 'SELFDESTRUCT'])
const calls = new Set(['CALL', 'CALLCODE', 'DELEGATECALL', 'STATICCALL'])
const storage = new Set(['SLOAD', 'SSTORE', 'TLOAD', 'TSTORE'])

export interface Chain extends Pick<Route, 'node' | 'version'> {
  hardfork?: 'london'
}

interface Parties {
  sender: string
  entryPoint: string
  paymaster?: string
}

/** The rules that validating a signed operation breaks, each as its id and what happened, and the gas that it takes. */
export async function brokenRules(chain: Chain, operation: Operation): Promise<{ broken: string[]; gas: bigint }> {
  const trace = await traceValidation(chain, operation)
  const parties = {
    sender: operation.sender.toLowerCase(),
    entryPoint: entryPoints[chain.version].toLowerCase(),
    paymaster: operation.paymaster?.toLowerCase(),
  }
  const accesses: PaymasterAccess[] = []
  // A little over: it includes the EntryPoint's entry, and its reading of the operation that ends the trace.
  const gas = BigInt((trace.steps[0] as Step).gas - (trace.steps.at(-1) as Step).gas)
  const broken = [
    ...opcodeRules(trace, parties, accesses),
    ...(await paymasterRules(chain, operation, trace, accesses)),
    ...callRules(trace.root, parties),
    ...creationRule(trace.root, operation),
    ...trace.codeless
      .filter((address) => address !== parties.sender && !isPrecompile(address, chain))
      .map((address) => `OP-041 no code at ${address}`),
    ...limitRules(operation, chain, gas),
  ]
  return { broken: [...new Set(broken)], gas }
}

/** Leaves the paymaster's uses of storage in `accesses`, as they have rules of their own. */
function* opcodeRules(
  { root, steps }: ValidationTrace,
  { sender, entryPoint, paymaster }: Parties,
  accesses: PaymasterAccess[],
): Generator<string> {
  const frames = descendants(root)
  // Whose storage the code at each depth uses.
  const contexts: string[] = ['', entryPoint]
  for (const [index, { op, depth, stack }] of steps.entries()) {
    const context = contexts[depth] as string
    if (calls.has(op) || op.startsWith('CREATE')) {
      const frame = frames.shift()
      if (frame?.type !== op) throw new Error(`The two traces disagree: ${op} against ${frame?.type}.`)
      contexts[depth + 1] = op === 'DELEGATECALL' || op === 'CALLCODE' ? context : frame.to
    }
    if (context === entryPoint) continue
    if (banned.has(op)) yield `OP-011 ${op}`
    if (op === 'GAS' && !calls.has(steps[index + 1]?.op ?? '')) yield 'OP-012 GAS without a call'
    if (!/^[A-Z0-9]+$/.test(op)) yield `OP-013 ${op}`
    if (op === 'BALANCE' || op === 'SELFBALANCE') yield `OP-080 ${op}`
    if (!storage.has(op) || context === sender) continue
    if (contexts[2] !== paymaster) yield `STO-010 storage of ${context}`
    else accesses.push({ contract: context, slot: BigInt(stack?.at(-1) as string), writes: op.endsWith('STORE') })
  }
}

function* callRules(root: Frame, { sender, entryPoint }: Parties): Generator<string> {
  for (const { type, from, to, input, value = '0x0', error } of descendants(root)) {
    if (error && /out of gas|OutOfGas/i.test(error)) yield 'OP-020 out of gas'
    if (to === entryPoint) {
      if (from !== sender || input !== '0x') yield `OP-054 call to the EntryPoint`
    } else if (type === 'CALL' && BigInt(value) !== 0n) {
      yield `OP-061 value sent to ${to}`
    }
  }
}

function* creationRule(root: Frame, { sender, factory }: Operation): Generator<string> {
  const created = descendants(root).filter(({ type }) => type === 'CREATE2')
  const allowed = factory ? [sender.toLowerCase()] : []
  if (created.map(({ to }) => to).join() !== allowed.join()) yield 'OP-031 CREATE2 of more than the account'
}

function* limitRules(operation: Operation, { version }: Chain, gas: bigint): Generator<string> {
  if (operation.verificationGasLimit > maxVerificationGas) yield 'MAX_VERIFICATION_GAS limit too high'
  if (gas + gasSlack > maxVerificationGas) yield 'MAX_VERIFICATION_GAS too much used'
  // At most: a word for each field, and for bytes a length and padding besides.
  const size = Object.values(toPacked(operation, version)).reduce<number>(
    (sum, field) => sum + 32 + (typeof field === 'string' ? 64 + dataLength(field) : 0),
    0,
  )
  if (size > maxOperationSize) yield 'LIM-010 operation too long'
}

/** OP-062. Where a precompile is missing, its address is one more without code. */
function isPrecompile(address: string, { hardfork }: Chain): boolean {
  const number = BigInt(address)
  return number >= 1n && (hardfork === 'london' ? number <= 9n : number <= 0x11n || number === 0x100n)
}

/** In the order in which they began. */
function descendants({ calls = [] }: Frame): Frame[] {
  return calls.flatMap((frame) => [frame, ...descendants(frame)])
}
