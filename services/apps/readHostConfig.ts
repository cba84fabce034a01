import { type Config, type Network, parseConfig } from '../../sdk/chain/config.ts'
import { readTextFile } from '../files/readTextFile.ts'
import { mayFetch } from './securityHeaders.ts'

/**
 * The fields of `config.json` that a file sets.
 * @param defaults Stand in for the others while the whole is checked.
 * @throws Naming the file and the field, but no value: a URL may hold a key.
 */
export async function readHostConfig(path: string, defaults: Config): Promise<Partial<Config>> {
  const fields = parseObject(await readTextFile(path), path)
  // The host's own reader is the judge, so that what passes here also starts there.
  const config = parseConfig(JSON.stringify({ ...defaults, ...fields }), path)

  // The reader drops what it does not know, and a misspelt field would pass for one left out.
  const stray = strayField(fields, config)
  if (stray) throw new Error(`In ${path}, ${JSON.stringify(stray)} is not a setting.`)
  const seen = new Set<number>()
  for (const network of config.networks) {
    const { chainId } = network
    if (seen.has(chainId)) throw new Error(`In ${path}, chain ${chainId} is listed twice.`)
    seen.add(chainId)
    if (!serversOf(network).every((url) => mayFetch(new URL(url)))) {
      throw new Error(`In ${path}, the servers of chain ${chainId} must be https, or http on localhost or 127.0.0.1.`)
    }
  }
  return fields
}

function serversOf(network: Network): string[] {
  const { nodeUrl, bundlerUrl, fallbackNodeUrls, fallbackBundlerUrls, paymaster, aggregatorUrl } = network
  return [nodeUrl, bundlerUrl, fallbackNodeUrls, fallbackBundlerUrls, paymaster?.url, aggregatorUrl].flatMap(
    (urls) => urls ?? [],
  )
}

function parseObject(text: string, path: string): object {
  let value: unknown
  try {
    value = JSON.parse(text)
  } catch (error) {
    // The parser's own message quotes the text.
    const position = /at position (\d+)/.exec((error as Error).message)?.[1]
    const place = position
      ? `; see line ${text.slice(0, Number(position)).split(/\r\n?|\n/).length}`
      : '; it must be one object, with no comments'
    throw new Error(`${path} is not JSON${place}.`)
  }
  if (Object(value) !== value || Array.isArray(value)) throw new Error(`${path} must hold a JSON object.`)
  return value as object
}

/** The path of the first field of `given` that `kept` lacks. */
function strayField(given: unknown, kept: unknown): string | undefined {
  if (typeof given !== 'object' || given === null) return undefined
  for (const [name, value] of Object.entries(given)) {
    if (!Object.hasOwn(Object(kept), name)) return name
    const inner = strayField(value, Object(kept)[name])
    if (inner) return `${name}.${inner}`
  }
  return undefined
}
