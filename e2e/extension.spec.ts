import { expect } from './rig/fixtures.ts'
import { shellTests } from './rig/shells.ts'
import { button } from './rig/wallet.ts'

const test = shellTests.extension

test('closing the approval window rejects the request', async ({ shell, extension }) => {
  const connecting = shell.request('eth_requestAccounts')
  const window = await extension.approvalWindow()
  await button(window, 'Import wallet').waitFor()
  expect((await shell.request('eth_requestAccounts')).error.code).toBe(-32002)
  await window.close()
  expect((await connecting).error.code).toBe(4001)
})
