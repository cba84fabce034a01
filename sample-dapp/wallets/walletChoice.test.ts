import { EventEmitter } from 'node:events'
import { setImmediate as settle } from 'node:timers/promises'
import type { Wallet } from 'sparekey/client'
import { expect, test } from 'vitest'
import { createWalletChoice, type WalletChoice } from './walletChoice.ts'

const alice = '0x1111111111111111111111111111111111111111'
const bob = '0x2222222222222222222222222222222222222222'

type TestWallet = Wallet & { events: EventEmitter; asked: string[] }

function walletOf(name: string, answer: (method: string) => unknown): TestWallet {
  const asked: string[] = []
  const events = Object.assign(new EventEmitter(), {
    async request({ method }: { method: string }): Promise<unknown> {
      asked.push(method)
      return answer(method)
    },
  })
  return { info: { uuid: name, name, icon: '', rdns: name }, provider: events as Wallet['provider'], events, asked }
}

function start(...first: Wallet[]): { choice: WalletChoice; announce: (wallets: Wallet[]) => void } {
  let announce = (_: Wallet[]): void => {}
  const choice = createWalletChoice((onChange) => {
    announce = onChange
    onChange(first)
  })
  return { choice, announce }
}

test('the first wallet found stays chosen until it leaves', () => {
  const [host, extension] = [walletOf('host', () => []), walletOf('extension', () => [])]
  const { choice, announce } = start(host)
  announce([extension, host])
  expect(choice.chosen.value).toBe(host)
  announce([extension])
  expect(choice.chosen.value).toBe(extension)
  announce([])
  expect(choice.chosen.value).toBeUndefined()
})

test("switching shows that wallet's account without a prompt, however late the other answers", async () => {
  const host = walletOf('host', () => settle([alice]))
  const extension = walletOf('extension', () => [bob])
  const { choice } = start(host, extension)
  choice.choose(extension)
  await settle()
  host.events.emit('accountsChanged', [alice])
  expect(choice.account.value).toBe(bob)
  expect(extension.asked).toEqual(['eth_accounts'])
})

test("the account follows the wallet's events", async () => {
  const host = walletOf('host', () => [alice])
  const { choice } = start(host)
  host.events.emit('accountsChanged', [bob])
  await settle()
  expect(choice.account.value).toBe(bob)
  host.events.emit('disconnect')
  expect(choice.account.value).toBeUndefined()
})

test('an answer that is no address shows no account', async () => {
  const { choice } = start(walletOf('host', () => ['Signed by the bank']))
  await settle()
  expect(choice.account.value).toBeUndefined()
})

test('a rejected connection is explained, and can be tried again', async () => {
  let approve = false
  const { choice } = start(
    walletOf('host', (method) => {
      if (method === 'eth_accounts') return []
      return approve ? [alice] : Promise.reject({ code: 4001 })
    }),
  )
  await choice.connect()
  expect(choice.error.value).toMatch(/^You rejected/)

  approve = true
  await choice.connect()
  expect([choice.account.value, choice.error.value, choice.connecting.value]).toEqual([alice, undefined, false])
})
