import { expect, test } from 'vitest'
import { check, runnerTally } from './step.ts'

test('a check counts only when it fails', async () => {
  expect(await check(() => [process.execPath, '-e', ''])()).toEqual({ passed: 0, failed: 0 })
  expect(await check(() => [process.execPath, '-e', 'process.exit(3)'])()).toEqual({ passed: 0, failed: 1 })
})

test("a runner's own counts are kept", () => {
  expect(runnerTally(true, { passed: 5, failed: 0 })).toEqual({ passed: 5, failed: 0 })
  expect(runnerTally(false, { passed: 5, failed: 2 })).toEqual({ passed: 5, failed: 2 })
})

test('a runner that crashes or runs nothing counts as failed', () => {
  expect(runnerTally(false, { passed: 5, failed: 0 })).toEqual({ passed: 5, failed: 1 })
  expect(runnerTally(false)).toEqual({ passed: 0, failed: 1 })
  expect(runnerTally(true, { passed: 0, failed: 0 })).toEqual({ passed: 0, failed: 1 })
})
