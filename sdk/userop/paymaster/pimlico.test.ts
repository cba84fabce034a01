// An ERC-7677 server and contracts that are not ours.
import { erc20Address, paymaster as mockPaymaster, sudoMintTokens } from '@pimlico/mock-paymaster'
import { afterAll, beforeAll, expect, test, vi } from 'vitest'
import { startTestDevnet } from '../../../test/devnet.ts'
import { emptyAccount } from '../../../test/emptyAccount.ts'
import { freePort } from '../../../test/freePorts.ts'
import '../../../test/withResolvers.ts'
import { erc20 } from '../../assets/index.ts'
import { createPaymaster } from '../index.ts'

let devnet
let server
let paymaster

beforeAll(async () => {
  // It prints each method that it does not know.
  vi.spyOn(console, 'log').mockImplementation(() => {})
  devnet = await startTestDevnet()
  const port = await freePort()
  server = mockPaymaster({ anvilRpc: devnet.nodeUrl, altoRpc: devnet.bundlerUrl, host: '127.0.0.1', port })
  await server.start()
  paymaster = createPaymaster({ dialect: 'erc7677', url: `http://127.0.0.1:${port}` })
})
afterAll(async () => {
  await server?.stop()
  await devnet.stop()
})

test.each(['0.6', '0.7', '0.8'])(
  'on v%s an empty account is sponsored, and one with tokens pays after',
  async (version) => {
    const newcomer = await emptyAccount(devnet, version, { paymaster })
    expect(await newcomer.client.send([newcomer.call])).toMatchObject({ success: true })

    const { client, route, address, call, send, tokens } = await emptyAccount(devnet, version, { paymaster })
    const funds = 10n ** 24n
    await sudoMintTokens({ amount: funds, to: address, anvilRpc: devnet.nodeUrl })
    await expect.poll(() => tokens(erc20Address)).toBe(funds)
    const { operation, charge } = await client.quote([call], { payment: { way: 'postpaid', token: erc20Address } })
    expect(await send(operation)).toMatchObject({ success: true })

    const paid = funds - (await tokens(erc20Address))
    expect(paid).toBeGreaterThan(0n)
    expect(await erc20.read(route.node, erc20Address, 'allowance', [address, charge.spender])).toBe(charge.most - paid)

    const known = [{ address: erc20Address, name: 'Test', symbol: 'TEST', decimals: 18 }]
    expect(await paymaster.offers(operation, route, known)).toMatchObject({
      sponsored: true,
      sponsorName: 'Pimlico',
      tokens: [{ token: erc20Address, spender: charge.spender, ways: ['postpaid'] }],
    })
  },
)
