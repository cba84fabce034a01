// Batches, fees, stuck operations and floods, through the screens of each shell.
import { Wallet } from 'ethers'
import { heldOperations, holdBundles } from '../test/bundlerControl.ts'
import { audit } from './rig/audit.ts'
import { expect } from './rig/fixtures.ts'
import { shellTests } from './rig/shells.ts'
import { approve, button, field, getTestFunds } from './rig/wallet.ts'

for (const [name, test] of Object.entries(shellTests)) {
  test(`in the ${name}, a stuck batch is sped up, the next is cancelled, and a flood changes nothing`, async ({
    shell,
    devnet,
  }) => {
    const { dapp, screens, request } = shell
    await shell.importAndConnect()
    await getTestFunds(screens)
    const to = Wallet.createRandom().address
    const sendCalls = (id, count) =>
      request('wallet_sendCalls', [
        { version: '2.0.0', id, chainId: '0x7a69', calls: Array(count).fill({ to, value: '0x38d7ea4c68000' }) },
      ])
    const statusOf = async (id) => (await request('wallet_getCallsStatus', [id])).result.status
    const activity = screens.getByRole('region', { name: 'Recent activity' })
    await dapp.evaluate(`window.heads = []; wallets[0].provider.on('message', ({ data }) => heads.push(data.result))`)
    await request('eth_subscribe', ['newHeads'])

    // The wallet's own tab shows a waiting request too, so one set of screens serves both shells.
    await holdBundles(devnet, async () => {
      const sending = sendCalls('first', 5)
      await expect(screens.getByText('They send 0.005 ETH in all.')).toBeVisible()
      await screens.getByText('Includes creating your account').waitFor()
      await expect(field(screens, 'Speed')).toContainText(/Economy · \d+% of recent blocks/)
      await expect(screens.getByText(/^Enough for \d+% of the last \d+ blocks\.$/)).toBeVisible()
      await field(screens, 'Speed').selectOption('Custom')
      await field(screens, 'Tip, gwei').fill('0')
      await field(screens, 'Greatest price, gwei').fill('0.000000001')
      await expect(screens.getByText('Would rarely get in: 0% of the last')).toBeVisible()
      await expect(screens.getByText('The bundler may want a price of')).toBeVisible()
      await button(screens, 'Use these prices').scrollIntoViewIfNeeded()
      if (name === 'host') await audit(screens, 'review-low-price')
      await field(screens, 'Tip, gwei').fill('1,5')
      await field(screens, 'Greatest price, gwei').fill('1')
      await button(screens, 'Use these prices').click()
      await expect(screens.getByRole('alert')).toContainText('The tip is part of the price')
      await field(screens, 'Greatest price, gwei').fill('9')
      await button(screens, 'Use these prices').click()
      await expect(screens.locator('pre')).toContainText('"maxFeePerGas": "0x218711a00"')

      // A page that posts requests as fast as it can, while the user approves.
      await dapp.evaluate(`window.flood = Promise.allSettled(Array.from({ length: 2500 }, () =>
        wallets[0].provider.request({ method: 'net_listening' })
      )).then((results) => [...new Set(results.map(({ reason }) => reason?.code))]); 0`)
      await approve(screens, 'Review')
      expect(await sending).toEqual({ result: { id: 'first' } })
      expect(await dapp.evaluate('flood')).toEqual([undefined, -32005])

      await button(activity, 'Speed up').click()
      await expect(screens.getByText(/^Enough for \d+% of the last/)).toBeVisible()
      await approve(screens, 'Send at a new price')
      await expect(activity).toContainText('Sending')
      expect(await statusOf('first')).toBe(100)
    })
    await expect(activity).toContainText('Confirmed')
    expect(await statusOf('first')).toBe(200)
    await expect.poll(() => dapp.evaluate('heads.length')).toBeGreaterThan(0)

    await holdBundles(devnet, async () => {
      await Promise.all([sendCalls('second', 1), approve(screens, 'Review')])
      const next = request('eth_sendTransaction', [{ to }])
      await expect(screens.getByText('This waits for an earlier operation')).toBeVisible()
      await button(screens, 'Cancel it').click()
      await approve(screens, 'Cancel this operation')
      await expect(screens.getByText('Cancelling')).toBeVisible()
      await expect.poll(async () => (await heldOperations(devnet))[0].callData).not.toContain(to.slice(2).toLowerCase())
      await button(screens, 'Reject').click()
      expect((await next).error.code).toBe(4001)
    })
    await expect(activity).toContainText('Cancelled')
    expect(await statusOf('second')).toBe(400)
    expect(await devnet.signer.provider.getBalance(to)).toBe(5n * 10n ** 15n)
  })
}
