import { expect, onTestFinished, test, vi } from 'vitest'
import { warnOnTerminal } from './warnOnTerminal.ts'

test("a node's words reach the terminal as one plain, bounded line without the API key", () => {
  const printed = vi.spyOn(console, 'error').mockImplementation(() => {})
  onTestFinished(() => printed.mockRestore())
  const warn = warnOnTerminal('https://node.example/v3/topsecretkey', 'https://bundler.example/?key=otherkey')
  warn('Key topsecretkey or otherkey is\n\u001b[2Jrefused.')
  warn('a'.repeat(5000))
  expect(printed.mock.calls).toEqual([['Key … or … is [2Jrefused.'], [`${'a'.repeat(1000)}…`]])
})
