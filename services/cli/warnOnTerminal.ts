import { plainText } from '../../sdk/userop/paymaster/answers.ts'
import { hideUrlSecrets } from '../follow/hideUrlSecrets.ts'

/** A service's warnings quote its node, whose words could hold the API key, steer a terminal or fill a log. */
export function warnOnTerminal(nodeUrl: string): (sentence: string) => void {
  return (sentence) => console.error(plainText(hideUrlSecrets(sentence, nodeUrl), 1000))
}
