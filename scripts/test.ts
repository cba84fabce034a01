// `npm test -- [STEP…]`: runs those steps, or all, and ends with one line that sums them.
import { buildSocialLogin } from './buildSocialLogin.ts'
import { tool } from './steps/commands.ts'
import { compileSamples } from './steps/compileSamples.ts'
import { lintExtension } from './steps/lintExtension.ts'
import { lintSteps } from './steps/lintSteps.ts'
import { foundry, playwright, vitest } from './steps/runnerSteps.ts'
import { check, runSteps, type Step } from './steps/step.ts'

const steps: Record<string, Step> = {
  ...lintSteps,
  samples: compileSamples,
  artifacts: check(() => tool('tsx', 'scripts/artifacts.ts', '--check')),
  api: check(() => tool('tsx', 'scripts/api.ts', '--check')),
  foundry,
  build: check(() => tool('tsx', 'build.ts')),
  publint: check(() => tool('publint', '--strict')),
  // The package is ES modules only.
  attw: check(() => tool('attw', '--pack', '.', '--profile', 'esm-only')),
  'web-ext': lintExtension,
  async 'social-login'() {
    await buildSocialLogin()
    return check(() => tool('tsc', '--project', 'social-login'))()
  },
  vitest,
  playwright,
}

const wanted = process.argv.slice(2)
const unknown = wanted.find((name) => !Object.hasOwn(steps, name))
if (unknown) {
  console.error(`There is no step "${unknown}"; choose from ${Object.keys(steps).join(', ')}.`)
  process.exit(1)
}

const chosen = Object.entries(steps).filter(([name]) => wanted.length === 0 || wanted.includes(name))
const { passed, failed } = await runSteps(Object.fromEntries(chosen))
console.log(`\n${passed} passed, ${failed} failed`)
