import { foundryBinary } from '../../services/tools/foundry.ts'
import type { Command } from './step.ts'

/** The scripts themselves, since what node_modules/.bin holds needs a shell on Windows. */
const scripts = {
  attw: '@arethetypeswrong/cli/dist/index.js',
  biome: '@biomejs/biome/bin/biome',
  playwright: '@playwright/test/cli.js',
  publint: 'publint/src/cli.js',
  puppeteer: '@puppeteer/browsers/lib/cjs/main-cli.js',
  tsc: 'typescript/bin/tsc',
  tsx: 'tsx/dist/cli.mjs',
  vitest: 'vitest/vitest.mjs',
  'web-ext': 'web-ext/bin/web-ext.js',
}

export function tool(name: keyof typeof scripts, ...args: string[]): Command {
  return [process.execPath, `node_modules/${scripts[name]}`, ...args]
}

export function forge(...args: string[]): Command {
  return [foundryBinary('forge'), ...args]
}
