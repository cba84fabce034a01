import { expect } from '@playwright/test'
import { id } from 'ethers'
import type { Hex } from '../sdk/chain/index.ts'
import { keyFromPrivateKey } from '../sdk/keys/index.ts'
import { hashToSign, orderToSign } from '../test/signables.ts'
import { run, test } from './rig/keyPages.ts'
import { plugInLedger } from './rig/ledger.ts'

const secret = id('ledger') as Hex
const twin = keyFromPrivateKey(secret)

for (const shell of ['host', 'extension'] as const) {
  test(`a Ledger signs under the policy of the ${shell}, with code loaded on demand`, async ({
    context,
    page,
    pages,
  }) => {
    const ledger = await plugInLedger(context, secret)
    const fetched: string[] = []
    const complaints: string[] = []
    page.on('request', (request) => fetched.push(request.url()))
    page.on('console', (line) => /Content Security Policy/.test(line.text()) && complaints.push(line.text()))
    await page.goto(`${pages[shell]}/index.html`)
    const atFirst = fetched.length

    expect(await run(page, '(window.key = ledgerKey(await connectLedger())).id')).toEqual({ result: twin.id })
    expect(await run(page, 'key.sign(hashToSign)')).toEqual({ result: await twin.sign(hashToSign) })
    expect(await run(page, 'key.sign(orderToSign())')).toEqual({ result: await twin.sign(orderToSign()) })
    ledger.state = 'locked'
    expect((await run(page, 'key.sign(hashToSign)')).error).toContain('The Ledger is locked.')

    expect(ledger.signed).toEqual(['message', 'fields'])
    expect(fetched.length).toBeGreaterThan(atFirst)
    expect(fetched.filter((url) => !url.startsWith(pages[shell]))).toEqual([])
    expect(complaints).toEqual([])
  })
}
