import { RpcError } from '../../sdk/chain/index.ts'
import { plainText } from '../../sdk/userop/paymaster/answers.ts'
import { hideUrlSecrets } from '../follow/hideUrlSecrets.ts'

/** One short line that names the node. Its own words could hold the API key, steer a terminal or fill a log. */
export function describeNodeFault(error: Error, nodeUrl: string): string {
  const { origin } = new URL(nodeUrl)
  const isUnnamed = error instanceof RpcError && !error.message.startsWith(`The node at ${origin}`)
  // Hidden before it is cut, or half a key would show.
  const line = plainText(hideUrlSecrets(error.message, nodeUrl), 300)
  return isUnnamed ? `The node at ${origin} refused: ${line}` : line
}
