import { createStore, keys } from 'idb-keyval'
import { afterEach, expect, test, vi } from 'vitest'
import {
  anotherEngine,
  connectedEngine,
  newEngine,
  offlineNetwork,
  password,
  unlockedEngine,
} from '../../../test/engine.ts'
import { accountAddress } from '../../account/index.ts'
import { generatePhrase, keysFromPhrase } from '../../keys/index.ts'
import { decode, encode } from '../storage/bigintJson.ts'
import { ownRecords } from '../storage/formats.ts'
import { maxBackupBytes, openBackup, parseBackup, sealBackup } from './file.ts'

afterEach(() => vi.restoreAllMocks())

const namesIn = ({ database }) => keys(createStore(database, 'records'))

async function rewritten(file, change) {
  const contents = decode(await openBackup(parseBackup(file), password))
  change(contents)
  return sealBackup(encode(contents), password)
}

test('a backup brings back the phrase and every own record, and shows none of them', async () => {
  const wallet = await connectedEngine()
  await wallet.commands.addAccount()
  await wallet.commands.setHideBalances(true)
  await wallet.store.update('history 1 0xabc', () => ({ version: 1 }))
  await expect(wallet.commands.createBackup('not the password')).rejects.toThrow('Wrong password')
  const file = await wallet.commands.createBackup(password)
  for (const secret of [wallet.phrase, wallet.account.slice(2), 'dapp.example']) expect(file).not.toContain(secret)

  const restored = await newEngine()
  await restored.commands.restoreBackup(`Saved in May:\r\n${file.replaceAll('\n', '\r\n')}`, password)
  const { accounts, keys, permissions, hideBalances } = wallet.state.value
  expect(restored.state.value).toMatchObject({ status: 'unlocked', accounts, keys, permissions, hideBalances })
  expect(await namesIn(restored)).toEqual(ownRecords.map(({ name }) => name).sort())
  expect(await (await anotherEngine(restored)).commands.revealPhrase(password)).toBe(wallet.phrase)
})

test('a backup carries the configured networks to a wallet that has others, but no devnet', async () => {
  const savings = { ...offlineNetwork, chainId: 777, name: 'Savings' }
  const devnet = { ...offlineNetwork, chainId: 778, name: 'Devnet', faucet: `0x${'11'.repeat(20)}` }
  const untypable = { ...offlineNetwork, chainId: 779, name: 'Office', nodeUrl: 'http://node.invalid' }
  const wallet = await unlockedEngine({ networks: [savings, devnet, untypable] })
  await wallet.store.update('profile', ({ version, data }) => ({
    version,
    data: { ...data, aggregators: [{ chainId: 777, url: 'http://127.0.0.1:1/' }] },
  }))
  const restored = await newEngine()
  await restored.commands.restoreBackup(await wallet.commands.createBackup(password), password)
  expect(restored.state.value.networks).toMatchObject([
    { name: 'Offline' },
    { name: 'Savings', aggregatorUrl: expect.stringContaining('127.0.0.1:1') },
  ])
})

test('a wallet with no phrase is backed up under a new password', async () => {
  const wallet = await newEngine()
  await wallet.commands.openWithKey({ kind: 'external', id: keysFromPhrase(generatePhrase())(0).id })
  await expect(wallet.commands.createBackup('short')).rejects.toThrow('at least 8')
  const file = await wallet.commands.createBackup(password)
  await expect(wallet.commands.restoreBackup(file, password)).rejects.toThrow('already has a wallet')
  const restored = await newEngine()
  await restored.commands.restoreBackup(file, password)
  expect(restored.state.value).toMatchObject({ hasVault: false, accounts: wallet.state.value.accounts })
})

test('a bad file is refused with its cause, and nothing is stored', async () => {
  const file = await (await unlockedEngine()).commands.createBackup(password)
  const fields = JSON.parse(file)
  const edited = (change) => JSON.stringify({ ...fields, ...change })
  const fresh = await newEngine()
  await expect(fresh.commands.restoreBackup(file, 'not the password')).rejects.toThrow('Wrong password')
  for (const [bad, cause] of [
    ['', 'not a Sparekey backup'],
    ['{"version":3,"crypto":{}}', 'not a Sparekey backup'],
    [file.slice(0, -40), 'cut short'],
    [edited({ version: 2, kdf: 'other' }), 'newer Sparekey'],
    [edited({ kdf: { ...fields.kdf, memoryKiB: 1_000_000 } }), 'kdf.memoryKiB must be at most 262144'],
    [edited({ kdf: { ...fields.kdf, passes: 16 } }), 'kdf.passes must be at most 4'],
    [edited({ iv: '0x' }), 'iv must be 12 bytes'],
    [edited({ ciphertext: `AAAA${fields.ciphertext.slice(4)}` }), 'the file was altered'],
    [edited({ ciphertext: 'A'.repeat(maxBackupBytes - 1000) }), 'the file was altered'],
    [file.padEnd(maxBackupBytes + 1), 'the limit is 16 MB'],
    [await rewritten(file, ({ records }) => records.profile.version++), 'newer Sparekey'],
    [await rewritten(file, ({ records }) => Object.assign(records, { later: records.assets })), 'newer Sparekey'],
    [await rewritten(file, ({ records }) => delete records.profile.data.keys), 'The profile in this backup is damaged'],
    [await rewritten(file, ({ records }) => delete records.profile), 'holds no account'],
  ]) {
    await expect(fresh.commands.restoreBackup(bad, password)).rejects.toThrow(cause)
  }
  expect(await namesIn(fresh)).toEqual([])
})

test('a file with what no wallet would have stored is refused', async () => {
  const file = await (await unlockedEngine()).commands.createBackup(password)
  const { id: stranger } = keysFromPhrase(generatePhrase())(0)
  const other = { ...offlineNetwork, chainId: 7 }
  const fresh = await newEngine()
  for (const [change, cause] of [
    [({ accounts }) => Object.assign(accounts[0], { address: stranger }), 'does not follow from'],
    [({ accounts }) => Object.assign(accounts[0], { index: -1n }), 'does not follow from'],
    [
      ({ accounts: [account] }) =>
        Object.assign(account, { factory: stranger, address: accountAddress({ ...account, factory: stranger }) }),
      'a factory that this release does not know',
    ],
    [({ keys }) => Object.assign(keys[0], { id: stranger }), 'has no key'],
    [(_, contents) => delete contents.secrets, 'has no key'],
    [({ keys }) => keys.pop(), 'has no key'],
    [({ networks }) => networks.push({ ...other, name: 'Mine', explorerUrl: 'http://explorer.example' }), 'https://'],
    [({ endpoints }) => endpoints.push({ ...other, explorerUrl: 'https://a@explorer.example' }), 'no user name'],
    [({ networks }) => networks.push(...Array(33).fill(other)), 'more than 32'],
  ]) {
    const bad = await rewritten(file, (contents) => change(contents.records.profile.data, contents))
    await expect(fresh.commands.restoreBackup(bad, password)).rejects.toThrow(cause)
  }
  expect(await namesIn(fresh)).toEqual([])
})

test('nothing in a restored file passes for a network or token that the wallet knows', async () => {
  const wallet = await unlockedEngine()
  const tokens = [{ address: wallet.account, name: 'USD Coin', symbol: 'USDC', decimals: 6 }]
  const file = await rewritten(await wallet.commands.createBackup(password), ({ records }) => {
    records.assets.data.imported.push({ ...tokens[0], chainId: 8453, standard: 'erc20' })
    records.profile.data.autoLockMinutes = 100_000
    records.profile.data.networks.push(
      { ...offlineNetwork, chainId: 8453, name: 'Test network', currency: 'TEST', tokens },
      { ...offlineNetwork, chainId: 7, name: 'Ethereum', tokens, faucet: wallet.account },
    )
  })
  const { commands, state } = await newEngine()
  await commands.restoreBackup(file, password)
  const [, base, mine] = state.value.networks
  expect(base).toMatchObject({ name: 'Base', currency: 'ETH', nodeUrl: 'http://127.0.0.1:1/' })
  expect(mine).toMatchObject({ name: 'Chain 7', tokens: [] })
  expect(mine.faucet).toBeUndefined()
  expect(state.value.assets.map(({ symbol }) => symbol)).toEqual(['USDC', 'WETH', expect.stringMatching(/^USDC \(0x/)])
  expect(state.value.assets[0].address).not.toBe(wallet.account)
  expect(state.value.autoLockMinutes).toBe(15)
})

test('a restore never replaces a wallet, not even one that another tab makes meanwhile', async () => {
  const file = await (await unlockedEngine()).commands.createBackup(password)
  const here = await newEngine()
  const there = await newEngine({ database: here.database })
  const phrase = generatePhrase()
  const { decrypt } = crypto.subtle
  vi.spyOn(crypto.subtle, 'decrypt').mockImplementationOnce(async (...args) => {
    await there.commands.createWallet(phrase, password)
    return decrypt.apply(crypto.subtle, args)
  })
  await expect(here.commands.restoreBackup(file, password)).rejects.toThrow('already has a wallet')
  expect(await (await anotherEngine(here)).commands.revealPhrase(password)).toBe(phrase)
})

test('a restore that is cut off while it writes leaves nothing, and can be repeated', async () => {
  const wallet = await unlockedEngine()
  const file = await wallet.commands.createBackup(password)
  const fresh = await newEngine()
  const { put } = IDBObjectStore.prototype
  const writing = vi.spyOn(IDBObjectStore.prototype, 'put').mockImplementation(function (record, name) {
    const request = put.call(this, record, name)
    if (name === 'vault') request.onsuccess = () => this.transaction.abort()
    return request
  })
  // Not `toThrow`, which passes for the null that an aborted transaction gives.
  await expect(fresh.commands.restoreBackup(file, password)).rejects.toMatchObject({
    message: expect.stringContaining('could not store'),
  })
  writing.mockRestore()
  expect(await namesIn(fresh)).toEqual([])
  await fresh.commands.restoreBackup(file, password)
  expect(fresh.state.value.selected.address).toBe(wallet.account)
})

test('an operation that was pending in the backup is not sent again', async () => {
  const wallet = await unlockedEngine()
  const gas = ['callGasLimit', 'verificationGasLimit', 'preVerificationGas', 'maxFeePerGas', 'maxPriorityFeePerGas']
  const operation = { sender: wallet.account, nonce: 0n, callData: '0x', signature: '0x' }
  for (const field of gas) operation[field] = 1n
  const entry = {
    ...{ id: 'old', account: wallet.account, chainId: 31337, version: '0.7', nonce: 0n, fromBlock: 0n },
    ...{ effects: [], transactions: [], outcome: { state: 'pending' } },
    attempts: [{ hash: '0x01', operation, sentAt: 0, refused: false }],
  }
  const file = await rewritten(await wallet.commands.createBackup(password), ({ records }) =>
    records.activity.data.push(entry),
  )
  const { commands, state } = await newEngine()
  await commands.restoreBackup(file, password)
  expect(state.value).toMatchObject({ isFollowing: false, activity: [{ outcome: { state: 'refused' } }] })
})

test('erasing leaves no record, and nothing in another tab', async () => {
  const wallet = await connectedEngine()
  const other = await anotherEngine(wallet)
  await other.commands.checkAccounts()
  await wallet.store.update('history 1 0xabc', () => ({ version: 1 }))
  const waiting = other.dapp({ origin: 'https://new.example' }).request('eth_requestAccounts')
  const refusal = expect(waiting).rejects.toMatchObject({ code: 4001 })
  await other.approval()
  await wallet.commands.lock()
  const seen = []
  wallet.state.subscribe(({ status }) => seen.push(status))
  await wallet.commands.removeWallet()
  await refusal
  expect(seen).not.toContain('unlocked')
  expect(other.state.value).toMatchObject({ status: 'empty', approvals: [] })
  expect(await other.page.request('eth_accounts')).toEqual([])
  await expect(other.commands.revealPhrase(password)).rejects.toThrow('no phrase')
  expect(await namesIn(wallet)).toEqual([])
})

test('an account that is being added as the wallet is erased does not bring it back', async () => {
  const wallet = await unlockedEngine()
  const other = await anotherEngine(wallet)
  await Promise.allSettled([wallet.commands.removeWallet(), wallet.commands.addAccount(), other.commands.addAccount()])
  expect(await namesIn(wallet)).toEqual([])
})

test('an unlock that an erase overtakes keeps no key', async () => {
  const sessionStore = { get: async () => undefined, set: vi.fn() }
  const wallet = await unlockedEngine({ sessionStore })
  await wallet.commands.lock()
  const { decrypt } = SubtleCrypto.prototype
  vi.spyOn(crypto.subtle, 'decrypt').mockImplementationOnce(async (...args) => {
    await wallet.commands.removeWallet()
    return decrypt.apply(crypto.subtle, args)
  })
  await expect(wallet.commands.unlock(password)).rejects.toThrow('changed or removed')
  expect(sessionStore.set).toHaveBeenLastCalledWith(undefined)
  expect(await namesIn(wallet)).toEqual([])
})

test('a tab that has yet to hear of a new password takes that one, and not the old', async () => {
  const wallet = await unlockedEngine()
  const other = await newEngine({ database: wallet.database })
  const telling = vi.spyOn(BroadcastChannel.prototype, 'postMessage').mockImplementation(() => {})
  await wallet.commands.changePassword(password, 'a new password')
  telling.mockRestore()
  await expect(other.commands.unlock(password)).rejects.toThrow('Wrong password')
  await other.commands.unlock('a new password')
})

test('a new password needs the old one, keeps the session and locks other tabs', async () => {
  let session
  const sessionStore = {
    get: async () => session,
    async set(next) {
      session = next
    },
  }
  const { commands, state, database, phrase } = await unlockedEngine({ sessionStore })
  const other = await anotherEngine({ database })
  await expect(commands.changePassword('not the password', 'a new password')).rejects.toThrow('Wrong password')
  await expect(commands.changePassword(password, 'short')).rejects.toThrow('at least 8')
  const stale = session
  await commands.changePassword(password, 'a new password')
  expect((await newEngine({ database, sessionStore })).state.value.status).toBe('unlocked')

  await vi.waitUntil(() => other.state.value.status === 'locked', { timeout: 30_000 })
  await expect(other.commands.revealPhrase('a new password')).rejects.toThrow('locked')
  await expect(other.commands.unlock(password)).rejects.toThrow('Wrong password')
  await other.commands.unlock('a new password')
  expect(await other.commands.revealPhrase('a new password')).toBe(phrase)
  expect(encode([state.value, other.state.value])).not.toContain(phrase)

  // As if the worker had been stopped between writing the vault and the session.
  session = stale
  const restarted = await newEngine({ database, sessionStore })
  expect(restarted.state.value.status).toBe('locked')
  await restarted.commands.unlock('a new password')
})
