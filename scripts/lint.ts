// `npm run lint`: the checks of `npm test` that run no code.
import { lintSteps } from './steps/lintSteps.ts'
import { runSteps } from './steps/step.ts'

await runSteps(lintSteps)
