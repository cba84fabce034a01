import { createHmac } from 'node:crypto'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { deployContracts, factoryAddress } from '../../sdk/account/index.ts'
import { installCommand, refusal } from '../../test/command.ts'
import { startTestNode } from '../../test/devnetNode.ts'
import { freePort } from '../../test/freePorts.ts'
import { eventually, plannedAccount, startWebhook } from '../../test/watch.ts'

let anvil
beforeAll(async () => {
  anvil = await startTestNode({ args: ['--auto-impersonate'] })
  await deployContracts(anvil.signer)
})
afterAll(() => anvil.stop())

async function setUp() {
  const [account, webhook, { folder, start }] = await Promise.all([
    plannedAccount(anvil),
    startWebhook(),
    installCommand({ without: ['@foundry-rs', '@pimlico'] }),
  ])
  await account.create()
  const state = join(folder, 'watch.json')
  const watch = (args = [], env = {}) =>
    start(['watch', '--account', account.address, '--state', state, '--interval', '0.02', ...args], {
      ETHEREUM_URL: anvil.nodeUrl,
      SPAREKEY_WEBHOOK_URL: webhook.url,
      ...env,
    })
  return { ...account, webhook, state, watch }
}

test('after kill -9 in mid-delivery, the message comes again with its id, and then what happened since', async () => {
  const { owner, slow, heir, call, webhook, watch } = await setUp()
  const first = watch()
  await first.ready()
  webhook.status = 0
  await call(slow, 'startRecovery', heir)
  await eventually(() => expect(webhook.requests).toHaveLength(1))
  process.kill(first.pid, 'SIGKILL')
  await first.ended

  webhook.status = 200
  await call(owner, 'cancelRecovery', false)
  watch()
  const [repeat] = await webhook.received('recovery.started', 'recovery.cancelled')
  expect(repeat).toEqual(JSON.parse(webhook.requests[0].body))
})

test('messages are signed, and no secret is printed or saved', async () => {
  const { slow, heir, call, webhook, state, watch } = await setUp()
  const url = webhook.url.replace('//', '//me:secret%20word@')
  const watcher = watch([], { SPAREKEY_WEBHOOK_URL: url, SPAREKEY_WEBHOOK_SECRET: 'secret-key', SPAREKEY_DEBUG: '1' })
  await watcher.ready()
  webhook.status = 500
  await call(slow, 'startRecovery', heir)
  await eventually(() => expect(webhook.requests).not.toEqual([]))
  webhook.status = 200
  const [{ id }] = await webhook.received('recovery.started')
  const { headers, body } = webhook.requests[0]
  expect(headers).toMatchObject({
    'sparekey-id': id,
    'sparekey-signature': `sha256=${createHmac('sha256', 'secret-key').update(body).digest('hex')}`,
    authorization: `Basic ${btoa('me:secret word')}`,
  })

  process.kill(watcher.pid, 'SIGTERM')
  const { code, stdout, stderr } = await watcher.ended
  expect([code, stderr]).toEqual([0, 'The webhook answered HTTP 500. Trying again.\nDelivering again.\n'])
  expect(stdout + readFileSync(state, 'utf8')).not.toContain('secret')
  expect(existsSync(`${state}.lock`)).toBe(false)
})

test('a state file that is in use, damaged, newer or of another chain is refused untouched', async () => {
  const { state, watch } = await setUp()
  const first = watch()
  await first.ready()
  expect(await watch().ended).toEqual(
    refusal(`Another watcher (process ${first.pid}) uses ${state}; stop it or pass another --state.`),
  )
  process.kill(first.pid, 'SIGINT')
  await first.ended

  const good = readFileSync(state, 'utf8')
  const damaged = `${state} is damaged; restore it, or move it away to start afresh.`
  for (const [text, sentence] of [
    [good.slice(0, -20), damaged],
    [good.replace('"outbox"', '"inbox"'), damaged],
    ['{"version":2}', `${state} was saved by a newer Sparekey; upgrade, or pass another --state.`],
    [
      good.replace('"chainId":31337', '"chainId":1'),
      `The node is on chain 31337, but ${state} is for chain 1; pass another --node-url or --state.`,
    ],
  ]) {
    writeFileSync(state, text)
    expect(await watch().ended).toEqual(refusal(sentence))
    expect(readFileSync(state, 'utf8')).toBe(text)
  }
})

test('bad input is named in one sentence, and leaves no state file', async () => {
  const { state, watch } = await setUp()
  const mistyped = '0xF39Fd6e51aad88F6F4ce6aB8827279cffFb92266'
  const silent = `http://127.0.0.1:${await freePort()}`
  for (const [args, sentence] of [
    [['--account', '0x1234'], 'Account 2 is not an address, which is 0x and 40 hex digits.'],
    [['--account', mistyped], `The checksum of ${mistyped} is wrong; check it for a typing mistake.`],
    [['--account', factoryAddress], `The contract at ${factoryAddress} on chain 31337 is not a Sparekey account.`],
    [['--webhook', 'secret-path'], "The webhook's URL must be a whole one that begins with http:// or https://."],
    [['--node-url', `${silent}/secret`], `The node at ${silent} cannot be reached; check that it is running.`],
    [['--interval', 'often'], '--interval must be from 0.01 to 3600 seconds.'],
  ]) {
    expect(await watch(args).ended).toEqual(refusal(sentence))
  }
  expect(existsSync(state)).toBe(false)
})

test('--test says whether the webhook works', async () => {
  const { webhook, watch } = await setUp()
  expect(await watch(['--test']).ended).toMatchObject({ code: 0 })
  await webhook.received('test')
  const url = `http://127.0.0.1:${await freePort()}/secret`
  expect(await watch(['--test', '--webhook', url]).ended).toEqual(
    refusal('The webhook cannot be reached (ECONNREFUSED).'),
  )
})
