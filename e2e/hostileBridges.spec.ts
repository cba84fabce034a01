// What a dapp cannot do through the host's bridges. Beside each attempt stands a legitimate one that succeeds.
import { createPublicClient, http } from 'viem'
import { answer } from './rig/answer.ts'
import { expect } from './rig/fixtures.ts'
import { newAddress, postFromInnerFrames, spelledOut } from './rig/rawDapp.ts'
import { shellTests } from './rig/shells.ts'
import { addressOf, button, getTestFunds, password } from './rig/wallet.ts'

/** Each bridge's messages, written out, so that no library tidies them. */
const bridges = {
  'Safe Apps': {
    envelope: { env: { sdkVersion: '9.1.0' } },
    account: { method: 'getSafeInfo' },
    sign: () => ({ method: 'signMessage', params: { message: 'Hello' } }),
    send: (call) => ({ method: 'sendTransactions', params: { txs: [call] } }),
    passOn: (call, params) => ({ method: 'rpcCall', params: { call, params } }),
    signatureIn: ({ data }) => data.signature,
  },
  Ledger: {
    envelope: { jsonrpc: '2.0' },
    account: { method: 'eth_accounts' },
    sign: (address) => ({ method: 'personal_sign', params: ['Hello', address] }),
    send: (call) => ({ method: 'eth_sendTransaction', params: [call] }),
    passOn: (method, params) => ({ method, params }),
    signatureIn: ({ result }) => result,
  },
}

for (const [name, bridge] of Object.entries(bridges)) {
  const test = shellTests.host
  test(`the ${name} bridge gives a dapp no more than our protocol`, async ({ shell, site, otherSite, devnet }) => {
    const judge = createPublicClient({ transport: http(devnet.nodeUrl) })
    const { dapp, screens } = shell
    const address = addressOf(await shell.importAndConnect())
    await getTestFunds(screens)

    let lastId = 10
    const listen = () =>
      dapp.evaluate(`window.heard = []; addEventListener('message', ({ data }) => data.protocol || heard.push(data))`)
    const post = (fields) => dapp.evaluate((sent) => top.postMessage(sent, '*'), { ...bridge.envelope, ...fields })
    async function ask(fields) {
      const id = ++lastId
      await post({ ...fields, id })
      return (await dapp.waitForFunction(`heard.find(({ id }) => id === ${id})`, null, { polling: 20 })).jsonValue()
    }
    const refusalOf = ({ error }) => error?.message ?? error
    await listen()

    await test.step("a frame inside it does not get the dapp's consent", async () => {
      const asking = { ...bridge.envelope, ...bridge.account }
      await postFromInnerFrames(dapp, `${otherSite.origin}/blank`, (id) => ({ ...asking, id }))
      expect(spelledOut(await ask(bridge.account))).toContain(address)
      expect(await dapp.evaluate('heard.map(({ id }) => id)')).toEqual([lastId])
    })

    await test.step('it reaches no command, and no signature but an approved one', async () => {
      for (const method of [
        'revealPhrase',
        'approve',
        'constructor',
        '__proto__',
        'eth_sign',
        'eth_sendUserOperation',
      ]) {
        for (const fields of [{ method, params: [password] }, bridge.passOn(method, [password])]) {
          expect(refusalOf(await ask(fields)), method).toMatch(/does not support|not one that a Safe app can make/)
        }
      }
      expect(refusalOf(await ask(bridge.send({ to: address, data: '0xf2fde38b' })))).toContain('the account itself')

      const signature = bridge.signatureIn(await answer(shell, 'Sign a message', ask(bridge.sign(address))))
      expect(await judge.verifyMessage({ address, message: 'Hello', signature })).toBe(true)
      const again = await answer(shell, 'Sign a message', ask(bridge.sign(address)), { press: 'Reject' })
      expect(refusalOf(again)).toContain('rejected')
    })

    await test.step('it cannot change a request after it is shown', async () => {
      const [shown, swapped] = [newAddress(), newAddress()]
      const balances = () => Promise.all([shown, swapped].map((to) => judge.getBalance({ address: to })))
      await post({ ...bridge.send({ to: shown, value: '0x1' }), id: 5 })
      await expect(screens.getByText(shown).first()).toBeVisible()
      await post({ ...bridge.send({ to: swapped, value: '0x2' }), id: 5 })
      await expect(screens.getByText('1 more request')).toBeVisible()
      await expect(screens.getByText(swapped)).toHaveCount(0)
      await button(screens, 'Approve').click()
      await expect(screens.getByText(swapped).first()).toBeVisible()
      await button(screens, 'Reject').click()
      await expect.poll(balances).toEqual([1n, 0n])
    })

    await test.step('another site cannot pass for it', async () => {
      await shell.visit(otherSite.origin)
      // Our client marks the page as one that asks to connect by itself, so the Safe bridge does not.
      await shell.request('eth_chainId')
      await listen()
      const claims = { origin: site.origin, dappOrigin: site.origin, site: { origin: site.origin } }
      expect(spelledOut(await ask({ ...claims, ...bridge.account }))).not.toContain(address)
      expect(refusalOf(await ask({ ...claims, ...bridge.sign(address) }))).toMatch(/not connected|Connect first/)
    })
  })
}
