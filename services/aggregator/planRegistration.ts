import type { Address } from '../../sdk/chain/index.ts'
import { withoutProof } from '../../sdk/keys/index.ts'
import { readRegistrations, registrationCalls } from '../../sdk/userop/index.ts'
import type { Context } from './context.ts'
import type { Entry } from './openPool.ts'
import type { Conditions, Plan } from './planBundle.ts'

/** A transfer's few addresses. An operation can name a hundred for far less than it costs to register them. */
const maxRegistrationGas = 400_000n
/** Operations that name nothing more that is worth registering. */
const complete = new WeakSet<Entry>()

/** One step in registering what a returning sender's last operation named, if the surplus pays for it. */
export async function planRegistration(
  context: Context,
  { fees, balance }: Pick<Conditions, 'fees' | 'balance'>,
): Promise<Plan | undefined> {
  const { node, key, pool, rules } = context
  const { surplus } = pool.books()
  if (!rules.register || surplus === 0n) return undefined
  const entry = lastOfReturningSenders(pool.all()).find((candidate) => !complete.has(candidate))
  if (!entry) return undefined

  const operations = [{ ...entry.operation, signature: withoutProof(entry.operation.signature) }]
  // The last, which gives out the indexes: until its id has one, a key does not count as registered.
  const call = registrationCalls(operations, await readRegistrations(node, operations)).at(-1)
  const gas = call ? await node.estimateGas({ ...call, from: key.id }) : 0n
  const dataFee = call && (await context.dataFee(call))
  if (!call || !dataFee || gas - dataFee.gas > maxRegistrationGas) {
    complete.add(entry)
    return planRegistration(context, { fees, balance })
  }
  const gasLimit = gas + gas / 10n
  const most = gasLimit * fees.maxFeePerGas + dataFee.wei
  return most <= surplus && most <= balance ? { call, gasLimit, fees, operations: [] } : undefined
}

/** The most recent first. */
function lastOfReturningSenders(entries: readonly Entry[]): Entry[] {
  const last = new Map<Address, Entry>()
  const returning = new Set<Entry>()
  for (const entry of entries.toReversed()) {
    if (entry.outcome?.status !== 'included') continue
    const later = last.get(entry.operation.sender)
    if (later) returning.add(later)
    else last.set(entry.operation.sender, entry)
  }
  return [...returning]
}
