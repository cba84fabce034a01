import { readFile, rename, writeFile } from 'node:fs/promises'
import { gunzipSync } from 'node:zlib'
import * as v from 'valibot'

const VERSION = 1

const versioned = v.pipe(v.string(), v.parseJson(), v.looseObject({ version: v.number() }))
/** `state` is anvil's dump in base64. It is gzipped, and gzip's checksum is what reveals damage. */
const current = v.object({ version: v.literal(VERSION), state: v.string() })

/**
 * The saved chain as the JSON that anvil loads, or undefined if none was saved.
 * @throws If the file is damaged or from a newer release. It is never changed here.
 */
export async function readChainFile(path: string): Promise<Buffer | undefined> {
  const text = await readFile(path, 'utf8').catch((cause: NodeJS.ErrnoException) => {
    if (cause.code !== 'ENOENT') throw new Error(`${path} cannot be read (${cause.code}).`, { cause })
  })
  if (text === undefined) return undefined

  const record = v.safeParse(versioned, text)
  if (record.success && record.output.version > VERSION) {
    throw new Error(`${path} was saved by a newer Sparekey; upgrade, or set SPAREKEY_HOME to another folder.`)
  }
  try {
    return gunzipSync(Buffer.from(v.parse(current, record.output).state, 'base64'))
  } catch (cause) {
    throw new Error(`${path} is damaged; restore it, or move it away to start a new chain.`, { cause })
  }
}

/** Replaces the file in one step, so that a crash or a full disk leaves the previous chain. */
export async function writeChainFile(path: string, gzippedState: Buffer): Promise<void> {
  const temporary = `${path}.tmp`
  const text = JSON.stringify({ version: VERSION, state: gzippedState.toString('base64') })
  await writeFile(temporary, `${text}\n`, { flush: true })
  await rename(temporary, path)
}
