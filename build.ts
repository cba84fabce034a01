// `npm run build -- [TARGET…]`: builds those targets, or all, into dist/.
import { execFile } from 'node:child_process'
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join, relative, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import * as esbuild from 'esbuild'
import { type BuiltFile, splitPage } from './scripts/splitPage.ts'
import { thirdPartyNotices } from './scripts/thirdPartyNotices.ts'
import { writeStoreZips } from './scripts/writeStoreZips.ts'
import type { Config } from './sdk/chain/index.ts'
import { appConfig, serializeConfig } from './services/apps/appConfig.ts'
import { reportFailure } from './services/cli/reportFailure.ts'
import { devnetNetwork } from './services/devnet/devnetNetwork.ts'
import { readSettings } from './services/devnet/settings.ts'

const root = dirname(fileURLToPath(import.meta.url))

/** A page's code. What it imports on demand becomes a chunk of its own. */
export const page = {
  format: 'esm',
  splitting: true,
  minify: true,
  target: 'es2022',
  loader: { '.svg': 'dataurl' },
} satisfies esbuild.BuildOptions
/** A worker or an injected script, which cannot import. */
const script: esbuild.BuildOptions = { ...page, format: 'iife', splitting: false }
/** Code that is installed with its dependencies, and left readable. */
const library: esbuild.BuildOptions = {
  format: 'esm',
  splitting: true,
  packages: 'external',
  target: 'es2022',
}

/** Each fills the folder of its name. */
const targets = {
  async sdk(out: string) {
    await bundle(out, { ...library, platform: 'neutral', entryPoints: sdkEntries() })
  },

  async types(out: string) {
    const project = join(root, '.cache/tsconfig.types.json')
    const compilerOptions = {
      noEmit: false,
      declaration: true,
      emitDeclarationOnly: true,
      rootDir: '../sdk',
      outDir: out,
    }
    const files = Object.values(sdkEntries())
    mkdirSync(dirname(project), { recursive: true })
    writeFileSync(project, JSON.stringify({ extends: '../tsconfig.json', compilerOptions, files, include: [] }))
    rmSync(out, { recursive: true, force: true })
    const tsc = join(root, 'node_modules/typescript/bin/tsc')
    await promisify(execFile)(process.execPath, [tsc, '--project', project]).catch((cause) => {
      throw new Error(cause.stdout || cause.message, { cause })
    })
  },

  async cli(out: string) {
    await bundle(out, { ...library, platform: 'node', entryPoints: ['./services/cli/sparekey.ts'] })
    // Other processes load these, and the command looks for them beside itself.
    copy('services/process', out, /\.mjs$/)
    copy('services/devnet', out, /\.mjs$/)
  },

  async host(out: string) {
    // Two bundles, so that the signer window shares no chunk with the code that opens the vault.
    await bundle(out, splitPage(root, 'iframe-host/main.tsx'), { ...page, entryPoints: ['iframe-host/signer.tsx'] })
    addAppFiles('iframe-host', out)
  },

  async 'sample-dapp'(out: string) {
    await bundle(
      out,
      { ...page, entryPoints: ['sample-dapp/main.tsx'] },
      { ...script, entryPoints: ['sample-dapp/hashWorker.ts', 'sample-dapp/as2Worker.ts'] },
      { ...page, splitting: false, entryPoints: { pdfWorker: 'pdfjs-dist/legacy/build/pdf.worker.mjs' } },
    )
    addAppFiles('sample-dapp', out)
  },

  async 'paymaster-admin'(out: string) {
    await bundle(out, { ...page, splitting: false, entryPoints: ['services/paymaster/admin/page/main.tsx'] })
    copy('services/paymaster/admin/page', out, /\.html$/)
    copy('services/pages', out, /\.svg$/)
  },

  async 'gas-oracle'(out: string) {
    await bundle(out, { ...page, splitting: false, entryPoints: ['services/gasOracle/page/main.tsx'] })
    copy('services/gasOracle/page', out, /\.html$/)
    copy('services/pages', out, /\.svg$/)
  },

  async extension(out: string) {
    await bundle(out, splitPage(root, 'extension/wallet.tsx'), {
      ...script,
      entryPoints: ['extension/background.ts', 'extension/relay.ts', 'extension/inpage.ts'],
    })
    addAppFiles('extension', out)
    copy('.', out, /^manifest\.json$/)
    // With the usual ports, so that the builder's settings do not reach the stores. The user chooses the network.
    writeStoreZips(out, serializeConfig({ ...devnetConfig({}), networks: [] }), join(out, '../stores'))
  },
}

export type Target = keyof typeof targets
export const allTargets = Object.keys(targets) as Target[]

/** @throws After building all that can be built, with the errors of the rest. */
export async function build(names: Target[], dist: string = join(root, 'dist')): Promise<void> {
  const unknown = names.find((name) => !allTargets.includes(name))
  if (unknown) throw new Error(`There is no target "${unknown}"; choose from ${allTargets.join(', ')}.`)
  const failures: string[] = []
  await Promise.all(
    names.map((name) =>
      targets[name](join(dist, name)).catch((error: Error) => failures.push(`${name}: ${error.message}`)),
    ),
  )
  if (failures.length > 0) throw new Error(failures.join('\n'))
}

/** The source of each subpath that package.json exports. */
function sdkEntries(): Record<string, string> {
  const { exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'))
  const names = Object.keys(exports).flatMap((subpath) => /^\.\/([\w/]+)$/.exec(subpath)?.[1] ?? [])
  return Object.fromEntries(names.map((name) => [name.replace('/', '-'), join(root, 'sdk', name, 'index.ts')]))
}

/** Replaces the folder only once every bundle is made, so that a mistake leaves the last good build. */
export async function bundle(
  outdir: string,
  ...bundles: (esbuild.BuildOptions | Promise<BuiltFile[]>)[]
): Promise<void> {
  const built = await Promise.all(bundles.map((part) => (part instanceof Promise ? part : runEsbuild(outdir, part))))
  const files = built.flat()
  const notices = thirdPartyNotices(files.flatMap(({ sources }) => sources))
  rmSync(outdir, { recursive: true, force: true })
  mkdirSync(outdir, { recursive: true })
  for (const { name, text } of files) {
    writeFileSync(join(outdir, name), text, { mode: text.startsWith('#!') ? 0o755 : 0o644 })
  }
  if (notices) writeFileSync(join(outdir, 'third-party-notices.txt'), notices)
}

async function runEsbuild(outdir: string, options: esbuild.BuildOptions): Promise<BuiltFile[]> {
  const inlined: string[] = []
  const plugins = options.packages === 'external' ? [inlineMerkleTree(inlined)] : options.plugins
  const shared = { absWorkingDir: root, bundle: true, write: false, metafile: true, logLevel: 'silent' } as const
  // Paths reach the output, which must not depend on where a linked node_modules really is.
  const settings = { ...options, ...shared, outdir, plugins, preserveSymlinks: true }
  const { outputFiles, warnings, metafile } = await esbuild.build(settings)
  for (const warning of await esbuild.formatMessages(warnings, { kind: 'warning' })) console.warn(warning)
  const used = Object.values(metafile.outputs).flatMap(({ inputs }) =>
    Object.entries(inputs).flatMap(([path, { bytesInOutput }]) => (bytesInOutput > 0 ? resolve(root, path) : [])),
  )
  const sources = [...used, ...inlined]
  return outputFiles.map(({ path, text }) => ({ name: relative(resolve(root, outdir), path), text, sources }))
}

/**
 * OpenZeppelin's tree would bring 25 MB of packages to every install, so the little that it uses is built in.
 * @param sources Gets the paths of what was built in, which the outer build cannot see.
 */
function inlineMerkleTree(sources: string[]): esbuild.Plugin {
  return {
    name: 'inline-merkle-tree',
    setup({ onLoad }) {
      onLoad({ filter: /as2[\\/]files[\\/]merkleTree\.ts$/ }, async ({ path }) => {
        const [built] = await runEsbuild('.', { format: 'esm', target: 'es2022', entryPoints: [path] })
        sources.push(...(built?.sources ?? []))
        return { contents: built?.text }
      })
    },
  }
}

function addAppFiles(source: string, out: string): void {
  copy(source, out, /\.(html|svg)$|^icons$/)
  writeFileSync(join(out, 'config.json'), serializeConfig(devnetConfig(process.env)))
}

function devnetConfig(env: NodeJS.ProcessEnv): Config {
  const { ports } = readSettings(env)
  return appConfig(ports, devnetNetwork(ports))
}

function copy(source: string, out: string, pattern: RegExp): void {
  for (const name of readdirSync(join(root, source))) {
    if (pattern.test(name)) cpSync(join(root, source, name), join(out, name), { recursive: true })
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const names = process.argv.length > 2 ? (process.argv.slice(2) as Target[]) : allTargets
  await build(names).then(() => console.log(`Built ${names.join(', ')} in dist/.`), reportFailure)
}
