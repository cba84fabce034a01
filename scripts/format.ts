// `npm run format`: formats TypeScript and Solidity, and applies Biome's safe fixes.
import { forge, tool } from './steps/commands.ts'
import { check, runSteps } from './steps/step.ts'

await runSteps({
  biome: check(() => tool('biome', 'check', '--write')),
  'forge-fmt': check(() => forge('fmt')),
})
