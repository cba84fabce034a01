import { RpcError, TransportError } from '../../sdk/chain/index.ts'
import { safeLine } from './safeLine.ts'

/** One safe line. A node's own words do not say whose they are, so it is named before them. */
export function describeNodeFault(error: Error, nodeUrl: string): string {
  const name = `The node at ${new URL(nodeUrl).origin}`
  const line = safeLine(error.message, nodeUrl)
  return error instanceof RpcError && !error.message.startsWith(name) ? `${name} refused: ${line}` : line
}

/** For `catch`: a node's fault is thrown again as a sentence, without its cause, which may quote the URL. */
export function blameNode(nodeUrl: string): (error: unknown) => never {
  return (error) => {
    const isNodes = error instanceof RpcError || error instanceof TransportError
    throw isNodes ? new Error(describeNodeFault(error, nodeUrl)) : error
  }
}
