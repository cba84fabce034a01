import { expect, test } from 'vitest'
import { isRevert, RpcError, TransportError } from './rpcErrors.ts'

test.each([
  [3, 'Pausable: paused', true],
  [-32000, 'execution reverted', true],
  [-32000, 'invalid opcode: INVALID', true],
  [-32603, 'EVM error InvalidFEOpcode', true],
  [-32015, 'VM execution error.', true],
  [-32000, 'out of gas', true],
  [429, 'Too many requests', false],
  [-32000, 'header not found', false],
  [-32000, 'execution aborted (timeout = 5s)', false],
])('%d, %j is a revert: %s', (code, message, expected) => {
  expect(isRevert(new RpcError({ code, message }))).toBe(expected)
})

test('a failure on the way is no revert, whatever it says', () => {
  expect(isRevert(new TransportError('The node at https://revert.example cannot be reached.'))).toBe(false)
})
