import { gunzipSync } from 'node:zlib'
import * as v from 'valibot'
import { readVersionedFile, replaceFile } from '../files/versionedFile.ts'

const VERSION = 1

/** `state` is anvil's dump in base64. It is gzipped, and gzip's checksum is what reveals damage. */
const current = v.object({ version: v.literal(VERSION), state: v.string() })

/** The saved chain as the JSON that anvil loads, or undefined if none was saved. */
export function readChainFile(path: string): Promise<Buffer | undefined> {
  return readVersionedFile(path, {
    version: VERSION,
    parse: (record) => gunzipSync(Buffer.from(v.parse(current, record).state, 'base64')),
    advice: {
      newer: 'upgrade, or set SPAREKEY_HOME to another folder',
      damaged: 'restore it, or move it away to start a new chain',
    },
  })
}

export function writeChainFile(path: string, gzippedState: Buffer): Promise<void> {
  return replaceFile(path, JSON.stringify({ version: VERSION, state: gzippedState.toString('base64') }))
}
