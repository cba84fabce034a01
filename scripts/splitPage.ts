import { isAbsolute, parse } from 'node:path'
import * as esbuild from 'esbuild'
import * as rolldown from 'rolldown'

export interface BuiltFile {
  name: string
  text: string
  /** The full paths of the files that its bundle was made from. */
  sources: string[]
}

/**
 * A wallet page: one script for its first screen, one for each part that it loads on demand, and its styles.
 * esbuild would cut the first into dozens of files, one for each set of parts that share code, and a fifth more bytes.
 */
export async function splitPage(root: string, entry: string): Promise<BuiltFile[]> {
  const [scripts, styles] = await Promise.all([
    rolldown.build({
      cwd: root,
      input: entry,
      platform: 'browser',
      moduleTypes: { '.css': 'empty', '.svg': 'dataurl' },
      transform: { target: 'es2022' },
      write: false,
      onLog: (level, log, report) => report(log.code === 'UNRESOLVED_IMPORT' ? 'error' : level, log),
      output: { minify: true, codeSplitting: { groups: [{ name: 'start', tags: ['$initial'] }] } },
    }),
    // Rolldown does not bundle styles.
    esbuild.build({
      absWorkingDir: root,
      entryPoints: [entry],
      bundle: true,
      packages: 'external',
      format: 'esm',
      minify: true,
      loader: { '.svg': 'dataurl' },
      outdir: 'unused',
      write: false,
      logLevel: 'silent',
    }),
  ])
  return [
    ...scripts.output.flatMap((file) =>
      file.type === 'chunk' ? { name: file.fileName, text: file.code, sources: file.moduleIds.filter(isAbsolute) } : [],
    ),
    ...styles.outputFiles.flatMap(({ path, text }) =>
      path.endsWith('.css') ? { name: parse(path).base, text, sources: [] } : [],
    ),
  ]
}
