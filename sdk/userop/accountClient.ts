import { type SimulateOptions, simulateCalls, type Verdict, validateOperation } from './dryRun.ts'
import type { SendOptions } from './landCalls.ts'
import type { Operation } from './operation.ts'
import type { PaidOperation } from './paymaster/payThrough.ts'
import { type PaymentOptions, type PrepareOptions, prepareCalls } from './prepareCalls.ts'
import type { OperationReceipt } from './receipt.ts'
import type { Route } from './route.ts'
import { sendCalls } from './sendCalls.ts'
import type { Call, SmartAccount } from './smartAccount.ts'

/** One account on one route. Only `send` sends anything. */
export interface AccountClient {
  /** An operation with its nonce, prices and gas limits, and a stub for its signature. */
  prepare(calls: readonly Call[], options?: PrepareOptions): Promise<Operation>
  /** As `prepare`, with what the paymaster charges and when its quote expires. */
  quote(calls: readonly Call[], options?: PrepareOptions): Promise<PaidOperation>
  sign(operation: Operation): Promise<Operation>
  /** Whether the calls would succeed now, and why not. It needs no signature. */
  simulate(calls: readonly Call[], options?: SimulateOptions): Promise<Verdict>
  /** Whether the EntryPoint would accept this signed operation now. It may still fail in its calls. */
  validate(operation: Operation, options?: Pick<PrepareOptions, 'overrides'>): Promise<Verdict>
  /**
   * Prepares, signs, sends, and resolves once the operation is in a block, whether it succeeded or failed.
   * The calls are made at most once. Concurrent sends from one process take turns.
   * @throws {RpcError} If the bundler refuses it.
   * @throws {PaymasterError} If the paymaster will not pay as asked.
   * @throws {OperationTimeoutError} If it has not landed in time, and still may.
   * @throws {OperationReplacedError} If another operation has taken its place.
   */
  send(calls: readonly Call[], options?: SendOptions): Promise<OperationReceipt>
}

/** @param paying How every operation's fee is paid, unless its own options say otherwise. */
export function createAccountClient(route: Route, account: SmartAccount, paying: PaymentOptions = {}): AccountClient {
  const quote: AccountClient['quote'] = (calls, options) =>
    prepareCalls(route, account, calls, { ...paying, ...options })
  return {
    prepare: async (calls, options) => (await quote(calls, options)).operation,
    quote,
    sign: async (operation) => ({ ...operation, signature: await account.sign(operation, route) }),
    simulate: (calls, options) => simulateCalls(route, account, calls, { ...paying, ...options }),
    validate: (operation, options) => validateOperation(route, operation, options),
    send: (calls, options) => sendCalls(route, account, calls, { ...paying, ...options }),
  }
}
