import 'fake-indexeddb/auto'
import { readSentRequests } from 'sparekey/as2'
import { expect, test } from 'vitest'
import { hashOf, newAddress, useRequestsChain } from '../../test/signatureRequests.ts'
import { buildClauses } from '../clauses/drafts.ts'
import { loadKept } from './keptRequests.ts'
import { createRequestSender } from './requestSender.ts'

const chain = useRequestsChain()

/** A form whose wallet reports that the first try failed, and sends it later all the same. */
async function afterFalseFailure() {
  const account = newAddress()
  const asked = []
  const wallet = { beforeSending: async () => {} }
  async function request({ method, params }) {
    if (method === 'eth_chainId') return '0x7a69'
    if (method === 'wallet_getCapabilities') return {}
    const { to, data } = params[0]
    if (asked.push({ to, data }) === 1) throw new Error('Timed out')
    await wallet.beforeSending()
    return (await chain.send(account, { to, data })).transactionHash
  }
  const wallets = { requireAccount: async () => ({ account, wallet: { info: {}, provider: { request } } }) }
  const sendRequest = createRequestSender({ node: chain.node, wallets, network: { chainId: 31337 } })
  const parts = { documents: [{ name: 'a', hash: hashOf('a') }], signers: [{ address: newAddress() }] }
  const submit = (subject) =>
    sendRequest({ draft: { ...parts, subject }, files: {}, clauses: buildClauses() }, () => {})
  await expect(submit('First')).rejects.toThrow('Timed out')
  return {
    asked,
    wallet,
    submit,
    landFirst: () => chain.send(account, asked[0]),
    sent: async () => (await readSentRequests(chain.node, account)).items,
  }
}

test('the same form gives the request that landed, without asking the wallet again', async () => {
  const { asked, submit, landFirst, sent } = await afterFalseFailure()
  await landFirst()
  expect([await submit('First')]).toEqual(await sent())
  expect(asked).toHaveLength(1)
})

test('an edited form warns of the request that landed, then sends its own under a new salt', async () => {
  const { asked, submit, landFirst, sent } = await afterFalseFailure()
  await landFirst()
  await expect(submit('Edited')).rejects.toThrow('without your changes')
  expect(asked).toHaveLength(1)
  const id = await submit('Edited')
  const [edited, first] = await Promise.all((await sent()).map(loadKept))
  expect((await sent())[0]).toBe(id)
  expect([edited.envelope.subject, first.envelope.subject]).toEqual(['Edited', 'First'])
  expect(edited.envelope.salt).not.toBe(first.envelope.salt)
})

test('an edited form that is rejected fails, though the earlier one lands meanwhile', async () => {
  const { wallet, submit, landFirst } = await afterFalseFailure()
  wallet.beforeSending = () => landFirst().then(() => Promise.reject(new Error('Rejected')))
  await expect(submit('Edited')).rejects.toThrow('Rejected')
})
