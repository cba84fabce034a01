// What a dapp adds to its page by using Sparekey, and what the host loads before its first screen.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, posix } from 'node:path'
import { fileURLToPath } from 'node:url'
import { gzipSync } from 'node:zlib'
import * as esbuild from 'esbuild'
import { build, page } from '../build.ts'

/** Bytes, minified and gzipped. */
export type Sizes = {
  client: { bytes: number; target: number }
  safeAppsSdk: { bytes: number }
  /** The client's size over that of the Safe Apps SDK. */
  ratio: number
  hostFirstLoad: { bytes: number; target: number; files: Record<string, number> }
}

const root = fileURLToPath(new URL('..', import.meta.url))

export async function measure(): Promise<Sizes> {
  const client = await bundledSize("export * from 'sparekey/client'")
  const safe = await bundledSize("export { default } from '@safe-global/safe-apps-sdk'")
  const files = await hostFirstLoad()
  return {
    client: { bytes: client, target: 3_000 },
    safeAppsSdk: { bytes: safe },
    ratio: Number((client / safe).toFixed(3)),
    hostFirstLoad: { bytes: Object.values(files).reduce((sum, bytes) => sum + bytes), target: 200_000, files },
  }
}

export function describe({ client, safeAppsSdk, ratio, hostFirstLoad }: Sizes): string {
  const row = (name: string, bytes: number, note = ''): string =>
    `${name.padEnd(28)}${(bytes / 1000).toFixed(2).padStart(7)} kB  ${note}`.trimEnd()
  const verdict = ({ bytes, target }: Sizes['client']): string =>
    `target ${target / 1000} kB: ${bytes <= target ? 'met' : 'MISSED'}`
  return [
    'Minified and gzipped:',
    row('sparekey/client', client.bytes, verdict(client)),
    row('@safe-global/safe-apps-sdk', safeAppsSdk.bytes, `the client is ${ratio} of this`),
    row("The host's first load", hostFirstLoad.bytes, verdict(hostFirstLoad)),
    ...Object.entries(hostFirstLoad.files).map(([name, bytes]) => row(`  ${name}`, bytes)),
  ].join('\n')
}

async function bundledSize(contents: string): Promise<number> {
  const stdin = { contents, resolveDir: root }
  const tsconfig = join(root, 'tsconfig.json')
  const { outputFiles } = await esbuild.build({
    ...page,
    splitting: false,
    bundle: true,
    write: false,
    stdin,
    tsconfig,
  })
  return outputFiles.reduce((sum, { contents }) => sum + gzippedSize(contents), 0)
}

/** The page, the scripts and styles that it names, and all that those import statically. */
async function hostFirstLoad(): Promise<Record<string, number>> {
  const dist = mkdtempSync(join(tmpdir(), 'sparekey-size-'))
  try {
    await build(['host'], dist)
    const folder = join(dist, 'host')
    const html = readFileSync(join(folder, 'index.html'), 'utf8')
    const named = [...html.matchAll(/(?:src|href)="([^"]+\.(?:js|css))"/g)].map(([, path = '']) =>
      posix.join('.', path),
    )
    const { metafile } = await esbuild.build({
      ...page,
      absWorkingDir: folder,
      entryPoints: named,
      outdir: 'unused',
      bundle: true,
      write: false,
      metafile: true,
      logLevel: 'error',
    })
    const files = new Set(['index.html', ...named])
    for (const file of files) {
      for (const { kind, path } of metafile.inputs[file]?.imports ?? []) {
        if (kind === 'import-statement' && path in metafile.inputs) files.add(path)
      }
    }
    return Object.fromEntries([...files].map((file) => [file, gzippedSize(readFileSync(join(folder, file)))]))
  } finally {
    rmSync(dist, { recursive: true, force: true })
  }
}

function gzippedSize(bytes: Uint8Array): number {
  return gzipSync(bytes, { level: 9 }).length
}
