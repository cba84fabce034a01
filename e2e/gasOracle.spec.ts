import { test as base, expect } from '@playwright/test'
import { build } from '../build.ts'
import { startGasOracle } from '../services/gasOracle/startGasOracle.ts'
import { startTestNode } from '../test/devnetNode.ts'
import { minePrices } from '../test/pricedBlocks.ts'
import { audit } from './rig/audit.ts'
import { openUnderStrictPolicy } from './rig/strictPolicy.ts'

const gwei = 10n ** 9n

const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's dependencies from this pattern.
  async rig({}, use, testInfo) {
    const dist = testInfo.outputPath('dist')
    const [anvil] = await Promise.all([startTestNode({ args: ['--no-mining'] }), build(['gas-oracle'], dist)])
    const oracle = await startGasOracle({ nodeUrl: anvil.nodeUrl, port: 0, intervalMs: 100, dist, warn() {} })
    await use({ anvil, url: oracle.url })
    await oracle.stop()
    await anvil.stop()
  },
})

test('the charts follow the chain, and the page says when they are stale', async ({ page, rig: { anvil, url } }) => {
  await openUnderStrictPolicy(page, url)
  const faults: string[] = []
  page.on('pageerror', (error) => faults.push(error.message))
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()))
  page.on('request', (request) => request.url().startsWith(url) || faults.push(request.url()))
  const card = (name: string) => page.getByRole('region', { name, exact: true })
  const picture = (name: string) =>
    card(name)
      .getByRole('img')
      .evaluate((canvas) => canvas.toDataURL())

  await page.goto(url)
  await expect(card('Block times')).toContainText('Waiting for more blocks.')
  const before = await picture('Gas prices')

  const start = Math.floor(Date.now() / 1000) + 60
  await minePrices(anvil, { baseFee: 2n * gwei, timestamp: start })
  await minePrices(anvil, { baseFee: 2n * gwei, prices: [3n * gwei, 5n * gwei], timestamp: start + 12 })
  await minePrices(anvil, { baseFee: 4n * gwei, prices: [12n * gwei], timestamp: start + 36 })
  await expect(card('Gas prices')).toContainText('1 to 12 nanoeth')
  await expect(card('Fees paid').locator('p')).toHaveText('0.00042 ETH for gas in these blocks.')
  await expect(card('Block times')).toContainText('12 to 24 seconds')
  await expect.poll(() => picture('Gas prices')).not.toBe(before)
  await page.getByLabel('Try a price').fill('3')
  await expect(card('What would have got in')).toContainText('would have got into 75% of blocks')
  await audit(page, 'gas-oracle')

  await anvil.stop()
  await expect(page.getByRole('status')).toContainText(
    'cannot be read from the node. These figures may be out of date.',
  )
  await audit(page, 'gas-oracle-stale')
  expect(faults).toEqual([])
})
