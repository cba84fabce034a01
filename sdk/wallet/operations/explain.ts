import { accountContract } from '../../account/index.ts'
import { type Hex, RpcError } from '../../chain/index.ts'

const maxReasonLength = 200

/** Why a call reverted, in the contract's own words where it gave any. */
export function explainRevert(data: Hex | undefined): string {
  if (!data || data === '0x') return 'the contract gave no reason'
  return shorten(accountContract.describeRevert(data) ?? `error ${data.slice(0, 10)}`)
}

/** A sentence for the user about an operation that could not be prepared or sent. */
export function explainFailure(error: unknown): string {
  if (!(error instanceof RpcError)) return (error as Error).message
  // ERC-7769's code for an operation whose call reverts.
  if (error.code === -32521) {
    const [data] = error.message.match(/0x[0-9a-f]*/i) ?? []
    return `This would fail: ${explainRevert(data as Hex | undefined)}.`
  }
  return `The network refused the operation: ${shorten(error.message)}`
}

function shorten(text: string): string {
  return text.length > maxReasonLength ? `${text.slice(0, maxReasonLength)}…` : text
}
