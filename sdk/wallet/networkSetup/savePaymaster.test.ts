import { getAddress } from 'ethers'
import { expect, test } from 'vitest'
import { anotherEngine, connectedEngine, offlineNetwork, unlockedEngine } from '../../../test/engine.ts'
import { vetProfile } from '../backup/vetting.ts'
import { presets } from './knownChains.ts'
import { suggestedPaymasters } from './suggestedPaymasters.ts'
import { parseTypedPaymaster, typedPaymasterOf } from './typedPaymaster.ts'

const { chainId } = offlineNetwork
const mine = typedPaymasterOf({ url: 'http://127.0.0.1:1/mine', dialect: 'nero', apiKey: 'key-1' })

test("a configured network's paymaster is replaced, removed and brought back, across a restart", async () => {
  const usual = { url: 'http://127.0.0.1:1/usual', dialect: 'erc7677' }
  const networks = [{ ...offlineNetwork, paymaster: usual }]
  const wallet = await connectedEngine({ networks })
  for (const [choice, expected] of [
    [
      { ...mine, apiKey: ' key-1\n' },
      { url: mine.url, dialect: 'nero', apiKey: 'key-1' },
    ],
    ['none', undefined],
    ['default', usual],
  ]) {
    await wallet.commands.setPaymaster(chainId, choice)
    expect((await anotherEngine(wallet, networks)).state.value.network.paymaster).toEqual(expected)
  }
})

test('bad settings are refused by name, and the key is never quoted', async () => {
  const { commands, state } = await unlockedEngine()
  for (const [fields, cause] of [
    [{ url: ' ' }, "Enter the paymaster's address"],
    [{ url: 'http://paymaster.example' }, "The paymaster's address must begin with https://"],
    [{ apiKey: 'key\r\nHost: x' }, /^The API key has a space or an unusual character in it. Copy it again.$/],
    [{ policyId: 'p'.repeat(201) }, 'The policy id has more than 200 characters'],
    [{ spender: '0x12' }, 'Spender: '],
  ]) {
    await expect(commands.setPaymaster(chainId, { ...mine, ...fields })).rejects.toThrow(cause)
  }
  await expect(commands.setPaymaster(5, mine)).rejects.toThrow('no network with chain id 5')
  expect(state.value.network.paymaster).toBeUndefined()
})

test('a site cannot set a paymaster', async () => {
  const { page, approval, commands, state } = await connectedEngine()
  const offer = { rpcUrls: ['https://node.example'], paymaster: mine, paymasterUrls: [mine.url] }
  await page.request('wallet_addEthereumChain', [{ ...offer, chainId: `0x${chainId.toString(16)}` }])
  expect(state.value.network.paymaster).toBeUndefined()
  for (const other of ['0x7', '0x2b1']) {
    const asking = page.request('wallet_addEthereumChain', [{ ...offer, chainId: other }]).catch(() => {})
    expect(await approval()).not.toHaveProperty('network.paymaster')
    await commands.rejectAll()
    await asking
  }
})

test('suggestions are valid settings, and no preset comes with one', () => {
  for (const { operator: _, ...settings } of Object.values(suggestedPaymasters)) {
    expect(parseTypedPaymaster(typedPaymasterOf(settings))).toEqual(settings)
    expect(settings.spender && getAddress(settings.spender)).toBe(settings.spender)
  }
  expect(presets.filter((preset) => 'paymaster' in preset)).toEqual([])
})

test("a backup keeps a paymaster's key, but no paymaster for a network that is not there", async () => {
  const { commands, store } = await unlockedEngine()
  await commands.setPaymaster(chainId, mine)
  const { data: profile } = await store.get('profile')
  const restored = (paymasters) =>
    vetProfile({ ...profile, keys: [{ kind: 'remote' }], paymasters }, undefined, [offlineNetwork])
  const [kept] = profile.paymasters
  expect((await restored([kept, { ...kept, chainId: 1 }])).paymasters).toMatchObject([
    { chainId, settings: { apiKey: 'key-1' } },
  ])
  await expect(
    restored([{ chainId, settings: { ...kept.settings, url: 'http://paymaster.example' } }]),
  ).rejects.toThrow('https://')
})
