// What a dapp can expect of the wallet, in each shell.
import { expect } from './rig/fixtures.ts'
import { shellTests } from './rig/shells.ts'
import { addressOf, approve, button, getTestFunds, unlock } from './rig/wallet.ts'

const recipient = '0x1111111111111111111111111111111111111111'

for (const [name, test] of Object.entries(shellTests)) {
  test.describe(name, () => {
    test('a dapp learns an address only by consent, and hears when it changes', async ({ shell }) => {
      expect(await shell.request('eth_accounts')).toEqual({ result: [] })
      expect(await shell.request('eth_chainId')).toEqual({ result: '0x7a69' })
      expect((await shell.request('eth_sendTransaction', [{ to: recipient }])).error.code).toBe(4100)
      const phrase = await shell.importAndConnect()

      await button(shell.screens, 'Account 1').click()
      await button(shell.screens, 'Add account').click()
      await expect(shell.screens.getByRole('radio', { name: 'Account 2' })).toBeChecked()
      await button(shell.screens, 'Back').click()
      expect(await shell.request('eth_accounts')).toEqual({ result: [addressOf(phrase)] })
      await button(shell.screens, 'Use Account 2').click()
      await button(shell.screens, 'Disconnect').click()

      await expect
        .poll(() => shell.dapp.evaluate('events'))
        .toEqual([
          ['connect', { chainId: '0x7a69' }],
          ['accountsChanged', [addressOf(phrase)]],
          ['accountsChanged', [addressOf(phrase, 1)]],
          ['accountsChanged', []],
        ])
    })

    test('malformed messages are ignored, and bad requests get a code', async ({ shell }) => {
      await shell.dapp.evaluate(() => {
        const junk = [null, 7, 'text', [], { protocol: 'sparekey' }, { protocol: 'sparekey', type: 'request', id: {} }]
        for (const message of junk) parent.postMessage(message, '*')
      })
      const codeOf = async (...request) => (await shell.request(...request)).error?.code
      expect(await codeOf(42)).toBe(-32600)
      expect(await codeOf('eth_call', 'params')).toBe(-32600)
      expect(await codeOf('anvil_setBalance', [recipient, '0x1'])).toBe(4200)
      expect(await codeOf('eth_call', ['x'.repeat(2_000_001)])).toBe(-32005)
      expect((await shell.request('eth_sendTransaction', [{ to: recipient, value: '1.5' }])).error).toEqual({
        code: -32602,
        message: 'params.0.value must be a whole number in hex, such as 0x1f.',
      })
      expect(await shell.request('eth_chainId')).toEqual({ result: '0x7a69' })
    })

    test('a locked wallet asks for the password, then shows the request; rejecting gives 4001', async ({ shell }) => {
      await shell.importAndConnect()
      await button(shell.screens, 'Lock').click()
      const sending = shell.request('eth_sendTransaction', [{ to: recipient, value: '0x1' }])
      const screens = await shell.approvals()
      await unlock(screens, 'not the password')
      await expect(screens.getByRole('alert')).toHaveText('Wrong password. Try again.')
      await unlock(screens)

      await expect(screens.getByText(recipient)).toBeVisible()
      await expect(screens.getByRole('alert')).toContainText('The account holds 0 ETH')
      await expect(button(screens, 'Approve')).toBeDisabled()
      await button(screens, 'Reject').click()
      expect((await sending).error.code).toBe(4001)
    })

    test('a bundler that is down is named, and the request goes on when it is back', async ({ shell, devnet }) => {
      await shell.importAndConnect()
      await getTestFunds(shell.screens)
      await devnet.stopBundler()
      const sending = shell.request('eth_sendTransaction', [{ to: recipient, value: '0x1' }])
      const screens = await shell.approvals()
      try {
        await expect(screens.getByRole('alert')).toHaveText(
          `The bundler at ${devnet.bundlerUrl} cannot be reached; check that it is running.`,
        )
      } finally {
        await devnet.startBundler()
      }
      await button(screens, 'Try again').click()
      await approve(screens, 'Review')
      const receipt = await shell.request('eth_getTransactionReceipt', [(await sending).result])
      expect(receipt.result.status).toBe('0x1')
    })

    test('a request dies with the page that made it', async ({ shell }) => {
      await shell.importAndConnect()
      shell.request('eth_sendTransaction', [{ to: recipient }]).catch(() => {})
      await shell.screens.getByRole('heading', { name: 'Review' }).waitFor()
      await shell.dapp.evaluate('location.reload()')
      await expect(shell.screens.getByRole('region', { name: 'Balance' })).toBeVisible()
    })
  })
}
