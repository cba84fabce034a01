// Full storage, and two tabs that write at once, lose no key.
import { afterEach, describe, expect, test, vi } from 'vitest'
import { anotherEngine, newEngine, password, unlockedEngine } from '../../../test/engine.ts'
import { generatePhrase, keysFromPhrase } from '../../keys/index.ts'

afterEach(() => vi.restoreAllMocks())

const newPassword = 'a new password'
const outsideKey = () => ({ kind: 'external', id: keysFromPhrase(generatePhrase())(0).id })
const reopen = ({ database }) => newEngine({ database })

/** Lets `room` writes through. Later ones abort their transaction as it commits, as a browser over its quota does. */
function fillStorage(room) {
  const { put } = IDBObjectStore.prototype
  let writes = 0
  return vi.spyOn(IDBObjectStore.prototype, 'put').mockImplementation(function (...args) {
    const request = put.apply(this, args)
    if (writes++ >= room) request.addEventListener('success', () => this.transaction.abort())
    return request
  })
}

/** Runs `act` out of room at each of its writes in turn, and last with room for all. `check` follows every run. */
async function atEachWrite(prepare, act, check) {
  for (let room = 0, isDone = false; !isDone; room++) {
    const wallet = await prepare()
    const filling = fillStorage(room)
    const [outcome] = await Promise.allSettled([act(wallet.commands)])
    isDone = filling.mock.calls.length <= room
    filling.mockRestore()
    if (isDone) expect([outcome.status, room > 0]).toEqual(['fulfilled', true])
    else expect(outcome.reason?.message).toContain('disk full')
    await check(await reopen(wallet), { before: wallet, isDone })
  }
}

function expectKeyForEachAccount({ state }) {
  const { accounts, keys } = state.value
  expect(keys.map(({ id }) => id)).toEqual(expect.arrayContaining(accounts.map(({ owner }) => owner)))
}

describe('with storage full', () => {
  test.each(['createWallet', 'importWallet'])('%s leaves no wallet, or one that opens', async (command) => {
    const phrase = generatePhrase()
    const act = (commands) => commands[command](phrase, password)
    await atEachWrite(newEngine, act, async ({ commands, state }, { isDone }) => {
      if (!isDone && state.value.status === 'empty') await act(commands)
      else await commands.unlock(password)
      expect(await commands.revealPhrase(password)).toBe(phrase)
      expect(state.value.accounts).toMatchObject([{ owner: keysFromPhrase(phrase)(0).id }])
    })
  })

  test.each(['changePassword', 'resetPassword'])('%s that fails leaves the old password', async (command) => {
    const phrase = generatePhrase()
    const act = (commands) => commands[command](command === 'resetPassword' ? phrase : password, newPassword)
    await atEachWrite(
      () => unlockedEngine({ phrase }),
      act,
      async ({ commands }, { isDone }) => {
        await commands.unlock(isDone ? newPassword : password)
        expect(await commands.revealPhrase(isDone ? newPassword : password)).toBe(phrase)
      },
    )
  })

  test.each([['addAccount'], ['openWithKey', outsideKey()]])(
    '%s lists no account without its key',
    async (command, key) => {
      const act = (commands) => commands[command](key)
      await atEachWrite(unlockedEngine, act, async (wallet, { before, isDone }) => {
        await wallet.commands.unlock(password)
        expect(await wallet.commands.revealPhrase(password)).toBe(before.phrase)
        expectKeyForEachAccount(wallet)
        expect(wallet.state.value.accounts[0].address).toBe(before.account)
        if (isDone) expect(wallet.state.value.accounts).toHaveLength(2)
      })
    },
  )
})

describe('two tabs at once', () => {
  test('keep every key and account that either adds', async () => {
    const wallet = await unlockedEngine()
    const tabs = [wallet, await anotherEngine(wallet)]
    const added = Array.from({ length: 6 }, outsideKey)
    await Promise.all([
      ...added.map((key, place) => tabs[place % 2].commands.openWithKey(key)),
      ...tabs.map(({ commands }) => commands.addAccount()),
      wallet.commands.renameAccount(wallet.account, 'Savings'),
    ])
    const later = await anotherEngine(wallet)
    const owners = [...added, ...[0, 1].map((place) => keysFromPhrase(wallet.phrase)(place))].map(({ id }) => id)
    expect(later.state.value.accounts.map(({ owner }) => owner)).toEqual(expect.arrayContaining(owners))
    expect(later.state.value.accounts[0].name).toBe('Savings')
    expectKeyForEachAccount(later)
  })

  test('that change the password leave the one that was reported as set', async () => {
    const wallet = await unlockedEngine()
    const tabs = [wallet, await anotherEngine(wallet)]
    const passwords = ['the first password', 'the second password']
    const outcomes = await Promise.allSettled(
      tabs.map(({ commands }, place) => commands.changePassword(password, passwords[place])),
    )
    const set = passwords.filter((_, place) => outcomes[place].status === 'fulfilled')
    expect(set).toHaveLength(1)
    const { commands } = await reopen(wallet)
    await commands.unlock(set[0])
    expect(await commands.revealPhrase(set[0])).toBe(wallet.phrase)
  })

  test('that restore a backup and open with a key list no account without its key', async () => {
    const file = await (await unlockedEngine()).commands.createBackup(password)
    const there = await newEngine()
    const { store, database } = there
    let isRestored
    async function update(name, change) {
      await store.update(name, change)
      isRestored ??= await there.commands.restoreBackup(file, password).then(
        () => true,
        () => false,
      )
    }
    const here = await newEngine({ database, store: { ...store, update } })
    await here.commands.openWithKey(outsideKey())
    const later = await reopen(here)
    if (isRestored) await later.commands.unlock(password)
    expectKeyForEachAccount(later)
  })
})
