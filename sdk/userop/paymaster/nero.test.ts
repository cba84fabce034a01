// NERO's flow on its own kind of chain: London rules and EntryPoint v0.6.
import { afterAll, beforeAll, expect, test } from 'vitest'
import { testAssets } from '../../../services/devnet/testAssets.ts'
import { startTestDevnet } from '../../../test/devnet.ts'
import { emptyAccount } from '../../../test/emptyAccount.ts'
import { mintTestAssets } from '../../../test/mintTestAssets.ts'
import { startNodeProxy } from '../../../test/nodeProxy.ts'
import { startTestPaymaster } from '../../../test/paymaster.ts'
import { erc20 } from '../../assets/index.ts'
import { createPaymaster } from '../index.ts'

const token = testAssets.gold
const policy = {
  freeGas: { addresses: 'all', limits: [{ per: 'address', period: 'total', count: 1 }] },
  // More digits than a JSON number keeps.
  tokens: [{ address: token, rate: { fixed: '1.000000000000000009' }, premiumPercent: 7 }],
}

let devnet
let service
let paymaster

beforeAll(async () => {
  devnet = await startTestDevnet({ hardfork: 'london' })
  // With no bundler it signs the client's limits as they are.
  service = await startTestPaymaster({ ...devnet, bundlerUrl: undefined }, { policy: null })
  const { apiKey } = await service.addProject(policy)
  paymaster = createPaymaster({ ...service.settings, dialect: 'nero', apiKey })
})
afterAll(async () => {
  await service?.stop()
  await devnet.stop()
})

test('all three types land, and looking uses up no free operation', async () => {
  const { client, route, address, call, tokens } = await emptyAccount(devnet, '0.6', { paymaster })
  await mintTestAssets(devnet, address)
  const balances = [await tokens(token)]
  async function send(way, calls) {
    expect(await client.send(calls, { payment: { way, token } })).toMatchObject({ success: true })
    balances.push(await tokens(token))
  }

  await send('postpaid', [call])
  expect(await client.simulate([call])).toEqual({ ok: true })
  const draft = await client.prepare([call], { payment: { way: 'postpaid', token } })
  expect(await paymaster.offers(draft, route)).toMatchObject({ sponsored: true, tokens: [{ token, symbol: 'TGLD' }] })
  await send('sponsored', [
    { to: token, value: 0n, data: erc20.encodeCall('approve', [service.paymaster, 10n ** 18n]) },
  ])
  await send('prepaid', [call])

  const [start, afterPostpaid, afterFree, afterPrepaid] = balances
  expect([afterPostpaid < start, afterFree === afterPostpaid, afterPrepaid < afterFree]).toEqual([true, true, true])
  expect(await paymaster.offers(draft, route)).toMatchObject({ sponsored: false })
  await expect(client.send([call])).rejects.toMatchObject({ kind: 'refused' })
})

test('an empty account is estimated for by a bundler that takes no pretended state', async () => {
  const bundlerUrl = await startNodeProxy(devnet.bundlerUrl, ({ params }, response) => {
    if (params.length > 2) response.end(JSON.stringify({ error: { code: -32602, message: 'Too many params' } }))
  })
  const { client, call } = await emptyAccount({ ...devnet, network: { ...devnet.network, bundlerUrl } }, '0.6', {
    paymaster,
  })
  await expect(client.send([{ ...call, value: 1n }])).rejects.toThrow('The account holds 0, and this needs')
  expect(await client.send([call])).toMatchObject({ success: true })
})
