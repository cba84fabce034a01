import * as v from 'valibot'
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from 'vitest'
import { controlBundler, heldOperations } from '../../../test/bundlerControl.ts'
import { startTestDevnet } from '../../../test/devnet.ts'
import { anotherEngine, fundedEngine } from '../../../test/engine.ts'
import { payment, refuse, states, until, wiredEngine } from '../../../test/wiredEngine.ts'
import { factoryContract } from '../../account/index.ts'
import { createNodeClient } from '../../chain/index.ts'
import { createRpc } from '../../chain/rpc.ts'
import { entryPoints, maxFee } from '../../userop/index.ts'

let devnet
let node
beforeAll(async () => {
  devnet = await startTestDevnet()
  node = createNodeClient(devnet.nodeUrl)
})
afterEach(() => alto('setBundlingMode', 'auto'))
afterAll(() => devnet.stop())

const anvil = (method, ...params) => node.rpc(method, params, v.unknown())
const alto = (...call) => controlBundler(devnet, ...call)
const paid = ({ to }) => node.getBalance(to)
const wired = (options) => wiredEngine(devnet, options)

/** Leaves an operation in the bundler's pool. `answer` is what the dapp gets in the end. */
async function getStuck(wallet, transaction) {
  await alto('setBundlingMode', 'manual')
  const answer = wallet.send(transaction).catch((error) => error)
  await wallet.approve()
  await until(async () => (await heldOperations(devnet)).length > 0)
  return { answer, id: wallet.state.value.activity[0].id }
}

describe('an interrupted send', () => {
  test('is stored before it leaves, and a restarted wallet sends that very operation and answers the same request', async () => {
    const wallet = await wired()
    const hang = () => new Promise(() => {})
    const transaction = payment()
    let stored
    wallet.wire.bundler = async ({ method }) => {
      if (method !== 'eth_sendUserOperation') return
      stored = (await wallet.store.get('activity')).data[0]
      // From here on the first engine hears nothing and reaches nobody, as if it had been killed.
      Object.assign(wallet.wire, { bundler: hang, node: hang })
      return hang()
    }
    wallet.send(transaction, 'token').catch(() => {})
    await wallet.approve()
    await until(() => stored)
    expect(stored.attempts[0].operation.signature).toBe(wallet.sent[0].signature)

    const restarted = await anotherEngine(wallet, [devnet.network])
    await restarted.commands.disconnect(restarted.page.site)
    await restarted.commands.lock()
    const hash = await restarted.page.request('eth_sendTransaction', [transaction], 'token')
    expect(await restarted.page.request('eth_sendTransaction', [transaction], 'token')).toBe(hash)
    expect((await wallet.store.get('activity')).data[0]).toMatchObject({
      attempts: [stored.attempts[0]],
      outcome: { state: 'confirmed', transactionHash: hash },
    })
    expect(await paid(transaction)).toBe(1n)
  })

  test('whose reply is lost is found in the logs, though the bundler never answers again', async () => {
    const wallet = await wired()
    const transaction = payment()
    wallet.wire.bundler = async (request, response) => {
      if (request.method !== 'eth_sendUserOperation') return
      wallet.wire.bundler = (_, later) => later.destroy()
      await createRpc({ url: devnet.bundlerUrl, role: 'bundler' })(request.method, request.params, v.unknown())
      response.destroy()
    }
    await Promise.all([wallet.send(transaction), wallet.approve()])
    expect([await paid(transaction), wallet.signed()]).toEqual([1n, 1])
  })

  test('is sent again to a bundler that has forgotten it, and found through the bundler if the node has no logs', async () => {
    const wallet = await wired()
    const transaction = payment()
    wallet.wire.node = ({ method }, response) => method === 'eth_getLogs' && refuse(response, -32601, 'Disabled')
    const { answer } = await getStuck(wallet, transaction)
    await alto('clearState')
    await alto('setBundlingMode', 'auto')
    expect(await answer).toMatch(/^0x/)
    expect([await paid(transaction), wallet.signed()]).toEqual([1n, 1])
  })

  test('that has landed is never given up, though neither the logs nor the bundler show it for a while', async () => {
    const wallet = await wired({ deployed: false })
    wallet.wire.node = ({ method }, response) => method === 'eth_getLogs' && response.end('{"result":[]}')
    wallet.wire.bundler = ({ method }, response) => {
      if (method.startsWith('eth_getUserOperation')) response.end('{"result":null}')
      if (method === 'eth_sendUserOperation' && wallet.sent.length > 1)
        refuse(response, -32500, 'AA10 sender already constructed')
    }
    const sending = wallet.send(payment())
    await wallet.approve()
    await until(() => wallet.state.value.activity[0]?.outcome.reason?.includes('nonce is used'))
    expect(states(wallet)).toEqual(['pending'])
    wallet.wire.node = undefined
    expect(await sending).toMatch(/^0x/)
  })

  test('is not taken for refused when the bundler reports a fault of its own', async () => {
    const wallet = await wired()
    const transaction = payment()
    wallet.wire.bundler = ({ method }, response) =>
      method === 'eth_sendUserOperation' && wallet.sent.length === 1 && refuse(response, -32603, 'Internal error')
    await Promise.all([wallet.send(transaction), wallet.approve()])
    expect([await paid(transaction), wallet.signed()]).toEqual([1n, 1])
  })

  test('is not made at all if it cannot be stored', async () => {
    const wallet = await wired()
    const sending = wallet.send(payment())
    await wallet.approval()
    vi.spyOn(wallet.store, 'update').mockRejectedValue(new Error('The disk is full.'))
    await Promise.all([expect(sending).rejects.toThrow('The disk is full.'), wallet.approve()])
    expect(wallet.sent).toEqual([])
  })

  test('is still reported when storage fills up after it has left', async () => {
    const wallet = await wired()
    wallet.wire.bundler = ({ method }) => {
      if (method === 'eth_sendUserOperation') vi.spyOn(wallet.store, 'update').mockRejectedValue(new Error('Full'))
    }
    const [hash] = await Promise.all([wallet.send(payment()), wallet.approve()])
    expect(wallet.state.value.activity[0].outcome).toMatchObject({ state: 'confirmed', transactionHash: hash })
  })
})

describe('a refusal', () => {
  test('is shown with a fresh operation for the same nonce, so a bundler that lied gets no second payment', async () => {
    const wallet = await wired()
    const transaction = payment()
    wallet.wire.bundler = ({ method }, response) =>
      method === 'eth_sendUserOperation' && refuse(response, -32602, 'maxFeePerGas must be at least 9')
    const sending = wallet.send(transaction)
    await wallet.approve()
    await until(() => wallet.state.value.approvals[0]?.setback)
    expect((await wallet.approval()).price.request.subject.operation.nonce).toBe(wallet.sent[0].nonce)

    wallet.wire.bundler = undefined
    const entryPoint = entryPoints['0.7']
    const bundler = createRpc({ url: devnet.bundlerUrl, role: 'bundler' })
    await bundler('eth_sendUserOperation', [wallet.sent[0], entryPoint], v.unknown())
    await until(() => paid(transaction))
    await wallet.approve()
    expect(await sending).toMatch(/^0x/)
    expect([await paid(transaction), states(wallet)]).toEqual([1n, ['confirmed', 'confirmed']])
  })

  test('of an operation that was accepted before ends it, and frees its nonce', async () => {
    const wallet = await wired()
    const { answer } = await getStuck(wallet, payment())
    await alto('clearState')
    wallet.wire.bundler = ({ method }, response) =>
      method === 'eth_sendUserOperation' && refuse(response, -32500, "AA21 didn't pay prefund")
    expect(await answer).toMatchObject({ code: -32003, message: expect.stringContaining('(AA21)') })

    wallet.wire.bundler = undefined
    await alto('setBundlingMode', 'auto')
    await Promise.all([wallet.send(payment()), wallet.approve()])
    await wallet.commands.checkAccounts()
    expect(states(wallet)).toEqual(['confirmed', 'replaced', 'confirmed'])
  })
})

describe('concurrent requests', () => {
  test('that are approved in three tabs at the same moment all land, with no second question', async () => {
    const first = await wired({ deployed: false })
    const tabs = [first, await anotherEngine(first, [devnet.network]), await anotherEngine(first, [devnet.network])]
    const transaction = payment()
    const sending = tabs.map(({ page }) => page.request('eth_sendTransaction', [transaction]))
    const shown = await Promise.all(tabs.map((tab) => tab.approval()))
    await Promise.all(tabs.map((tab, index) => tab.commands.approve(shown[index].id, {})))
    expect(new Set(await Promise.all(sending)).size).toBe(3)
    expect(await paid(transaction)).toBe(3n)
    const approvedFee = Math.max(...shown.map(({ price }) => Number(price.maxFee)))
    for (const { attempts } of (await first.store.get('activity')).data) {
      expect(attempts).toHaveLength(1)
      expect(maxFee(attempts[0].operation, '0.7')).toBeLessThanOrEqual(approvedFee)
    }
  })

  test('from two devices with one phrase both land, with no second question', async () => {
    const wallet = await wired()
    const device = await fundedEngine({ networks: [devnet.network], phrase: wallet.phrase })
    const transaction = payment()
    const late = wallet.send(transaction)
    await wallet.approval()
    await Promise.all([device.send(transaction), device.approve()])
    await Promise.all([late, wallet.approve()])
    expect([await paid(transaction), states(wallet)]).toEqual([2n, ['confirmed', 'confirmed']])
  })

  test('are asked again, and not signed, if the price has risen meanwhile', async () => {
    const wallet = await wired()
    const device = await fundedEngine({ networks: [devnet.network], phrase: wallet.phrase })
    const late = wallet.send(payment())
    const before = await wallet.approval()
    await Promise.all([device.send(payment()), device.approve()])
    wallet.wire.node = ({ method }, response) => method === 'eth_gasPrice' && response.end('{"result":"0x174876e800"}')
    await wallet.approve()
    await until(() => wallet.state.value.approvals[0]?.setback)
    expect((await wallet.approval()).price.maxFee).toBeGreaterThan(before.price.maxFee)
    expect(wallet.signed()).toBe(1)
    await Promise.all([expect(late).rejects.toMatchObject({ code: 4001 }), wallet.commands.rejectAll()])
  })

  test('do not create an account that someone else has created meanwhile', async () => {
    const wallet = await wired({ deployed: false })
    const transaction = payment()
    const sending = wallet.send(transaction)
    expect((await wallet.approval()).price.createsAccount).toBe(true)
    const data = factoryContract.encodeCall('createAccount', [wallet.state.value.selected.firstOwner, 0n])
    await (await devnet.signer.sendTransaction({ to: devnet.factory, data })).wait()
    await Promise.all([sending, wallet.approve()])
    expect(wallet.sent.map(({ factory }) => factory)).toEqual([undefined])
    expect(await paid(transaction)).toBe(1n)
  })
})

describe('an operation that is sent from elsewhere', () => {
  test('as a plain transaction ends its question, and answers the dapp', async () => {
    const wallet = await wired()
    const sending = wallet.send(payment())
    await wallet.approval()
    await wallet.commands.retry({ plain: true })
    await wallet.approve()
    const { to, data } = await until(() => wallet.state.value.approvals.find(({ type }) => type === 'relay'))
    const { hash } = await devnet.signer.sendTransaction({ to, data })
    expect(await sending).toBe(hash)
    expect(wallet.state.value.approvals).toEqual([])
  })

  test('by the signer who completed it answers the dapp, and is not asked for again', async () => {
    const wallet = await wired()
    const signer = await fundedEngine({ networks: [devnet.network], phrase: wallet.phrase })
    const transaction = payment()
    const sending = wallet.send(transaction)
    const { id, price } = await wallet.approval()
    await wallet.commands.share(id)
    await signer.commands.sendRequest(price.request, await signer.commands.signRequest(price.request, price.signer.id))
    await wallet.commands.checkAccounts()
    expect(await sending).toMatch(/^0x/)
    expect([await paid(transaction), wallet.state.value.approvals, wallet.sent]).toEqual([1n, [], []])
  })
})

test("a plain transaction is signed for the network's chain, whichever the node names", async () => {
  const wallet = await wired()
  await wallet.commands.getTestFunds(wallet.state.value.keys[0].id, 31337)
  wallet.wire.node = ({ method }, response) => method === 'eth_chainId' && response.end('{"result":"0x1"}')
  const sending = wallet.send(payment())
  await wallet.approval()
  await wallet.commands.retry({ plain: true })
  const [hash] = await Promise.all([sending, wallet.approve()])
  expect((await anvil('eth_getTransactionByHash', hash)).chainId).toBe('0x7a69')
})

describe('a stuck operation', () => {
  test('is sped up with the same nonce, and the dapp gets the transaction that landed', async () => {
    const wallet = await wired({ deployed: false })
    const transaction = payment()
    const { answer, id } = await getStuck(wallet, transaction)
    const speeding = wallet.commands.speedUp(id)
    const { speeds } = (await wallet.approval()).price
    await Promise.all([speeding, wallet.approve()])
    await alto('setBundlingMode', 'auto')
    expect(await answer).toMatch(/^0x/)

    const [{ attempts, outcome }] = (await wallet.store.get('activity')).data
    expect(attempts[1].operation).toMatchObject(speeds.fast)
    for (const { maxFeePerGas } of Object.values(speeds)) {
      expect(maxFeePerGas).toBeGreaterThan(attempts[0].operation.maxFeePerGas)
    }
    expect(outcome.hash).toBe(attempts[1].hash)
    expect(attempts[1].operation).toMatchObject({ nonce: 0n, callData: attempts[0].operation.callData })
    expect(await paid(transaction)).toBe(1n)
    await expect(wallet.commands.speedUp(id)).rejects.toThrow('Too late')
  })

  test('stays pending when its speed-up is lost and then refused', async () => {
    const wallet = await wired()
    const { answer, id } = await getStuck(wallet, payment())
    const [original] = wallet.sent
    wallet.wire.bundler = ({ method, params }, response) => {
      if (method !== 'eth_sendUserOperation' || params[0].signature === original.signature) return
      if (wallet.sent.filter(({ signature }) => signature !== original.signature).length === 1) response.destroy()
      else refuse(response, -32500, "AA21 didn't pay prefund")
    }
    await Promise.all([wallet.commands.speedUp(id), wallet.approve()])
    await until(async () => (await wallet.store.get('activity')).data[0].attempts[1].refused)
    expect(states(wallet)[0]).toBe('pending')
    await alto('setBundlingMode', 'auto')
    expect(await answer).toMatch(/^0x/)
  })

  test('is cancelled, and the dapp is told so', async () => {
    const wallet = await wired()
    const transaction = payment()
    const { answer, id } = await getStuck(wallet, transaction)
    const cancelling = wallet.commands.cancelOperation(id)
    expect((await wallet.approval()).effects).toEqual([{ type: 'nothing' }])
    await Promise.all([cancelling, wallet.approve()])
    await alto('setBundlingMode', 'auto')
    expect(await answer).toMatchObject({ code: -32003, message: 'The user cancelled the operation.' })
    expect([await paid(transaction), states(wallet)[0]]).toEqual([0n, 'cancelled'])
  })

  test('that lands while its cancel is being read ends the question', async () => {
    const wallet = await wired()
    const { answer, id } = await getStuck(wallet, payment())
    const cancelling = expect(wallet.commands.cancelOperation(id)).rejects.toThrow('Too late')
    await wallet.approval()
    await alto('setBundlingMode', 'auto')
    await Promise.all([answer, cancelling])
    expect([wallet.state.value.approvals, states(wallet)[0]]).toEqual([[], 'confirmed'])
  })

  test('holds up the next one only until the user goes ahead without it', async () => {
    const wallet = await wired()
    const [stuck, urgent] = [payment(), payment()]
    wallet.wire.bundler = ({ method, params }, response) =>
      method === 'eth_sendUserOperation' &&
      params[0].nonce === '0x1' &&
      response.end(JSON.stringify({ result: `0x${'00'.repeat(32)}` }))
    const first = wallet.send(stuck)
    await wallet.approve()
    const second = wallet.send(urgent)
    await until(() => wallet.state.value.approvals[0]?.price.canGoAhead)
    await wallet.commands.retry({ ahead: true })
    await Promise.all([second, wallet.approve()])
    expect([await paid(stuck), await paid(urgent)]).toEqual([0n, 1n])

    wallet.wire.bundler = undefined
    await first
    expect(await paid(stuck)).toBe(1n)
  })

  test('that another device replaces is reported, and never signed again', async () => {
    const wallet = await wired()
    const transaction = payment()
    const { answer } = await getStuck(wallet, transaction)
    const device = await fundedEngine({ networks: [devnet.network], phrase: wallet.phrase })
    const replacing = device.send(payment())
    await device.approval()
    await device.commands.retry({ fees: { maxFeePerGas: 10n ** 11n, maxPriorityFeePerGas: 10n ** 11n } })
    await device.approve()
    await until(async () => (await heldOperations(devnet)).some((held) => BigInt(held.maxFeePerGas) === 10n ** 11n))
    await alto('setBundlingMode', 'auto')
    await replacing
    expect(await answer).toMatchObject({ message: 'Another operation of the account took its place.' })
    expect([await paid(transaction), wallet.signed()]).toEqual([0n, 1])
  })
})
