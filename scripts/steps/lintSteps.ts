import { forge, tool } from './commands.ts'
import { check, type Step } from './step.ts'

// Linting compiles ABIs only. In a shared cache it would mark edited tests as built, and they would not run.
const lintCache = ['--out', '.cache/forge-lint/out', '--cache-path', '.cache/forge-lint/cache']

export const lintSteps: Record<string, Step> = {
  biome: check(() => tool('biome', 'check', '--error-on-warnings')),
  'forge-fmt': check(() => forge('fmt', '--check')),
  // Without --deny it exits 0 whatever it finds.
  'forge-lint': check(() => forge('lint', '--deny', 'notes', ...lintCache, 'contracts')),
  tsc: check(() => tool('tsc')),
}
