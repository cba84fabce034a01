import { open, readFile, rename, writeFile } from 'node:fs/promises'
import { dirname } from 'node:path'
import * as v from 'valibot'

export type FileFormat<Content> = {
  version: number
  /** Throws if the record is damaged. */
  parse(record: unknown): Content
  /** What a person can do about a file that is refused. */
  advice: { newer: string; damaged: string }
}

const versioned = v.pipe(v.string(), v.parseJson(), v.looseObject({ version: v.number() }))

/**
 * What a JSON file holds, or undefined if there is no file.
 * @throws If the file is damaged or from a newer release. It is never changed here.
 */
export async function readVersionedFile<Content>(
  path: string,
  { version, parse, advice }: FileFormat<Content>,
): Promise<Content | undefined> {
  const text = await readFile(path, 'utf8').catch((cause: NodeJS.ErrnoException) => {
    if (cause.code !== 'ENOENT') throw new Error(`${path} cannot be read (${cause.code}).`, { cause })
  })
  if (text === undefined) return undefined

  const record = v.safeParse(versioned, text)
  if (record.success && record.output.version > version) {
    throw new Error(`${path} was saved by a newer Sparekey; ${advice.newer}.`)
  }
  try {
    return parse(record.output)
  } catch (cause) {
    throw new Error(`${path} is damaged; ${advice.damaged}.`, { cause })
  }
}

/** Replaces the file in one step, so that a crash or a full disk leaves the previous one. */
export async function replaceFile(path: string, text: string): Promise<void> {
  const temporary = `${path}.tmp`
  await writeFile(temporary, `${text}\n`, { flush: true })
  await rename(temporary, path)
  // The new name outlasts a power cut only once the folder is flushed, which not every system can do.
  const folder = await open(dirname(path)).catch(() => undefined)
  await folder?.sync().catch(() => {})
  await folder?.close()
}
