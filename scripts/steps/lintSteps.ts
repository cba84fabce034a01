import { forge, tool } from './commands.ts'
import { check, type Step } from './step.ts'

export const lintSteps: Record<string, Step> = {
  biome: check(() => tool('biome', 'check', '--error-on-warnings')),
  'forge-fmt': check(() => forge('fmt', '--check')),
  // Without --deny it exits 0 whatever it finds.
  'forge-lint': check(() => forge('lint', '--deny', 'notes', 'contracts')),
  tsc: check(() => tool('tsc')),
}
