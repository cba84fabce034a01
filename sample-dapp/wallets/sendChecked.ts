import type { NotaryCall } from 'sparekey/as2'
import { type Address, type Hex, isSameAddress, RpcError } from 'sparekey/chain'
import type { Dapp, Report } from '../page/dapp.ts'
import { send } from './send.ts'

export interface Refusals {
  contract: { describeRevert(data: Hex): string | undefined }
  /** By the name of the contract's error. */
  sentences: Record<string, string>
}

/**
 * Sends one call whose events name their sender in a topic. It is tried first, so that what the contract would
 * refuse is explained and costs nothing.
 * @throws With a sentence, unless such an event is on the chain.
 */
export async function sendChecked(
  dapp: Dapp,
  refusals: Refusals,
  build: (account: Address) => NotaryCall | Promise<NotaryCall>,
  report: Report,
): Promise<void> {
  let call: NotaryCall
  async function tryCall(from: Address): Promise<NotaryCall[]> {
    call = await build(from)
    await dapp.node.call({ from, ...call }).catch((cause: unknown) => {
      throw explain(cause, refusals)
    })
    return [call]
  }
  const { account, receipts } = await send(dapp, tryCall, report)
  // A bundle succeeds even when an operation in it reverts.
  const isRecorded = receipts
    .flatMap(({ logs }) => logs)
    .filter((log) => isSameAddress(log.address, call.to))
    .some(({ topics }) => topics.some((topic) => BigInt(topic) === BigInt(account)))
  if (!isRecorded) throw new Error('The transaction went through but recorded nothing. Try again.')
}

function explain(cause: unknown, { contract, sentences }: Refusals): unknown {
  if (!(cause instanceof RpcError) || typeof cause.data !== 'string') return cause
  const reason = contract.describeRevert(cause.data as Hex)
  if (!reason) return cause
  return new Error(sentences[reason.replace(/\(.*/s, '')] ?? `The contract refuses this: ${reason}.`, { cause })
}
