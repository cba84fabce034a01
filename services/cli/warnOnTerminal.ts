import { safeLine } from '../node/safeLine.ts'

/** A service's warnings quote the servers that it asks. */
export function warnOnTerminal(...urls: (string | undefined)[]): (sentence: string) => void {
  const given = urls.filter((url) => url !== undefined)
  return (sentence) => console.error(safeLine(sentence, ...given))
}
