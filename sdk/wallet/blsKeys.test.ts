import { hashMessage, toUtf8String, Wallet } from 'ethers'
import { createPublicClient, http } from 'viem'
import { afterAll, beforeAll, expect, test, vi } from 'vitest'
import { blsEngine, decided, patience } from '../../test/blsEngine.ts'
import { startTestDevnet, startTestNode } from '../../test/devnet.ts'
import { connectedEngine, newEngine, password, unlockedEngine } from '../../test/engine.ts'
import { readAccount } from '../account/index.ts'
import { createNodeClient } from '../chain/index.ts'
import { blsDerivationMessage, blsKeyFromSigner } from '../keys/bls/index.ts'
import { digestOf, generatePhrase, keyFromPrivateKey, keysFromPhrase } from '../keys/index.ts'
import { vetProfile } from './backup/vetting.ts'
import { signableOf } from './index.ts'

const chainId = 31337
let devnet
let london
let networks
beforeAll(async () => {
  ;[devnet, london] = await Promise.all([startTestDevnet(), startTestNode({ hardfork: 'london', chainId: 689 })])
  networks = [{ ...devnet.network, aggregatorUrl: undefined }]
})
afterAll(() => Promise.all([devnet.stop(), london.stop()]))

const payment = () => ({ to: Wallet.createRandom().address, value: 1n, data: '0x' })
const ownerOf = async (record) => (await readAccount(createNodeClient(devnet.nodeUrl), record)).owner

async function pay(wallet, account, key) {
  const asking = wallet.commands.sendCalls(account, chainId, [payment()])
  const { price } = await wallet.approval()
  expect(price).toMatchObject({ state: 'ready' })
  await wallet.approve({ signature: await key?.sign(signableOf(price.request)) })
  expect((await decided(wallet, await asking)).outcome.state).toBe('confirmed')
}

async function act(wallet, record, action, key) {
  const acting = wallet.commands.act(record, chainId, action)
  const { price } = await Promise.race([wallet.approval(), acting])
  await wallet.approve({ signature: await key?.sign(signableOf(price.request)) })
  await acting
}

test.each(['0.6', '0.7', '0.8'])('a BLS account is created and sends alone on EntryPoint v%s', async (entryPoint) => {
  const wallet = await blsEngine({ networks: [{ ...networks[0], entryPoint }] })
  await pay(wallet, wallet.account)
  await pay(wallet, wallet.account)
  expect(wallet.state.value.activity.map(({ version }) => version)).toEqual([entryPoint, entryPoint])
})

test("a key that is made from another signer's signature signs outside the engine", async () => {
  const signer = keyFromPrivateKey(Wallet.createRandom().privateKey)
  const key = await blsKeyFromSigner(signer)
  const source = { kind: 'external', id: signer.id }
  const wallet = await blsEngine({ networks, key: { kind: 'bls', id: key.id, publicKey: key.publicKey, source } })
  const asking = wallet.ask(payment())
  await expect(wallet.approve()).rejects.toThrow("needs its key's signature")
  await Promise.all([wallet.commands.rejectAll(), expect(asking).rejects.toThrow('rejected')])
  await pay(wallet, wallet.account, key)
})

test('its messages are valid before and after it is created, and a recoverer can take it over', async () => {
  const wallet = await blsEngine({ networks })
  const { account: address, record } = wallet
  const page = wallet.dapp()
  await Promise.all([page.request('eth_requestAccounts'), wallet.approve({ account: address })])
  async function isValid() {
    const [signature] = await Promise.all([page.request('personal_sign', ['0x4869', address]), wallet.approve()])
    return createPublicClient({ transport: http(devnet.nodeUrl) }).verifyMessage({ address, message: 'Hi', signature })
  }
  expect(await isValid()).toBe(true)

  const spare = keyFromPrivateKey(Wallet.createRandom().privateKey)
  const key = { kind: 'paper', id: spare.id }
  const terms = { name: 'Spare', delaySeconds: 0, allowInstant: true, feeAllowance: 10n ** 17n }
  await act(wallet, record, { type: 'setRecoverer', key, ...terms })
  expect(await isValid()).toBe(true)

  const newOwner = await wallet.commands.nextBlsKey()
  await act(wallet, record, { type: 'startRecovery', recoverer: key, newOwner }, spare)
  if ((await ownerOf(record)) !== newOwner.id) await act(wallet, record, { type: 'finishRecovery' }, spare)
  expect([await ownerOf(record), newOwner.source.position]).toEqual([newOwner.id, 1])
  await pay(wallet, address)
})

test('the phrase alone finds an account that was handed to a BLS key, and one five keys after that', async () => {
  const wallet = await unlockedEngine({ networks })
  const { commands, state } = wallet
  const handed = state.value.selected
  const openNext = async () => commands.openWithKey(await commands.nextBlsKey())
  await openNext()
  await commands.getTestFunds(handed.address, chainId)
  await act(wallet, handed, { type: 'handOver', newOwner: await commands.nextBlsKey() })
  for (let opened = 0; opened < 5; opened++) await openNext()
  const last = state.value.selected.address
  await commands.getTestFunds(last, chainId)

  const found = await newEngine({ networks })
  await found.commands.importWallet(wallet.phrase, password)
  await vi.waitUntil(() => found.state.value.accounts.length > 1, patience)
  expect(found.state.value.accounts.map(({ address }) => address)).toEqual([handed.address, last])
  await pay(found, handed.address)
  await pay(found, last)
})

test('a key that was given no account is offered again', async () => {
  const wallet = await unlockedEngine({ networks })
  const newOwner = await wallet.commands.nextBlsKey()
  const acting = wallet.commands.act(wallet.state.value.selected, chainId, { type: 'handOver', newOwner })
  await wallet.approval()
  await Promise.all([wallet.commands.rejectAll(), expect(acting).rejects.toThrow('rejected')])
  expect(await wallet.commands.nextBlsKey()).toEqual(newOwner)
})

test("a backup brings a BLS key back, but not one that is another phrase's or has another's id", async () => {
  const wallet = await blsEngine({ networks })
  const restored = await newEngine({ networks })
  await restored.commands.restoreBackup(await wallet.commands.createBackup(password), password)
  await pay(restored, wallet.account)

  const { data: profile } = await wallet.store.get('profile')
  const [first, { id }] = profile.keys
  const derived = { ...wallet.owner, source: { kind: 'external', id: first.id } }
  const kept = async (keys, phrase) => (await vetProfile({ ...profile, keys }, phrase, networks)).keys
  expect(await kept([wallet.owner, derived], generatePhrase())).toEqual([derived])
  expect(await kept([{ ...derived, id: first.id }, wallet.owner], wallet.phrase)).toMatchObject([{ id }])
})

test('a network without the precompiles is marked, and no account is given to a BLS key there', async () => {
  const old = { ...networks[0], chainId: 689, name: 'London', nodeUrl: london.nodeUrl }
  const wallet = await blsEngine({ networks: [networks[0], old] })
  const { commands, state, owner } = wallet
  expect([await commands.canUseBls(chainId), await commands.canUseBls(689)]).toEqual([true, false])
  await commands.checkAccounts()
  const marked = state.value.standings.filter(({ cannotSign }) => cannotSign)
  expect(marked).toMatchObject([{ account: wallet.account, cannotSign: expect.stringContaining('on London') }])

  const [plain] = state.value.accounts
  await expect(commands.act(plain, 689, { type: 'handOver', newOwner: owner })).rejects.toThrow('cannot sign on London')
  await commands.confirmOwner(plain.address, owner.id)
  await expect(commands.act(plain, 689, { type: 'mend' })).rejects.toThrow('cannot sign on London')
})

test('a site that asks for the derivation message gets no signature of it by any key', async () => {
  const wallet = await connectedEngine({ networks })
  const { bytes } = blsDerivationMessage
  await expect(wallet.page.request('eth_sign', [wallet.account, bytes])).rejects.toThrow()
  const key = keysFromPhrase(wallet.phrase)(0)
  await expect(wallet.page.request('personal_sign', [bytes, key.id])).rejects.toThrow()

  const signing = wallet.page.request('personal_sign', [bytes, wallet.account])
  // What a Ledger or another wallet would be handed.
  const { request } = (await wallet.approval()).signing
  expect(digestOf(signableOf(request))).not.toBe(hashMessage(toUtf8String(bytes)))
  await wallet.approve()
  expect(await signing).not.toContain((await key.sign(blsDerivationMessage)).slice(2))
})
