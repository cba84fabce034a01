import { isNonceUsed } from './inclusion.ts'
import { landCalls, type SendOptions } from './landCalls.ts'
import { hash, type Operation } from './operation.ts'
import { poll } from './poll.ts'
import { nonceKeyOf } from './prepareCalls.ts'
import type { OperationReceipt } from './receipt.ts'
import { resender } from './resender.ts'
import type { Route } from './route.ts'
import type { Call, SmartAccount } from './smartAccount.ts'
import { Turns } from './Turns.ts'

/** What public bundlers hold for one sender (ERC-7562). */
const mostPending = 4

/** One for the process, so that two clients of one account take turns too. */
const turns = new Turns()
/** For each sequence of nonces, the last operation sent that has not been seen to land. */
const unsettled = new Map<string, Operation>()

/** Lands `calls` when their turn comes: one operation at a time for each nonce key, and the account's creation alone. */
export async function sendCalls(
  route: Route,
  account: SmartAccount,
  calls: readonly Call[],
  options: SendOptions = {},
): Promise<OperationReceipt> {
  const { timeoutMs = 300_000 } = options
  if (!(timeoutMs >= 0)) throw new RangeError('timeoutMs must be a number of milliseconds, from 0.')
  const sender = `${route.chainId} ${account.address.toLowerCase()}`
  const sequence = `${sender} ${route.version} ${nonceKeyOf(account, options)}`
  const isMissing = async (): Promise<boolean> => (await route.node.getCode(account.address)) === '0x'

  async function land(): Promise<OperationReceipt> {
    let own: Operation | undefined
    const onSent = (operation: Operation): void => {
      own = operation
      unsettled.set(sequence, operation)
    }
    const receipt = await landCalls(route, account, calls, { ...options, deadline: Date.now() + timeoutMs, onSent })
    if (unsettled.get(sequence) === own) unsettled.delete(sequence)
    return receipt
  }

  // The caller keeps the order, and a replacement must not wait for what it replaces.
  if (options.nonce !== undefined) return land()

  return turns.run(sequence, 1, async () => {
    await outwaitUnsettled(route, sequence, Date.now() + timeoutMs)
    const creating =
      (await isMissing()) && turns.run(`${sender} creation`, 1, async () => (await isMissing()) && land())
    return (await creating) || turns.run(sender, mostPending, land)
  })
}

/** An operation that timed out still holds its nonce. To sign for that again would replace it, or pass for it. */
async function outwaitUnsettled(route: Route, sequence: string, deadline: number): Promise<void> {
  const earlier = unsettled.get(sequence)
  if (!earlier) return
  const resend = resender(route, earlier, 0)
  await poll(
    // One that the bundler no longer takes gives its nonce up.
    async () => unsettled.get(sequence) !== earlier || (await isNonceUsed(route, earlier)) || (await resend()),
    deadline,
    `Nothing was signed, as operation ${hash(earlier, route)} is still pending. To replace it, send with nonce ${earlier.nonce} and higher fees.`,
  )
  if (unsettled.get(sequence) === earlier) unsettled.delete(sequence)
  await outwaitUnsettled(route, sequence, deadline)
}
