// Clients that others wrote land operations through the service.
import { Wallet } from 'ethers'
import { Client, Presets } from 'userop'
import { OpToJSON } from 'userop/dist/utils/index.js'
import { createPublicClient, http } from 'viem'
import {
  createBundlerClient,
  createPaymasterClient,
  entryPoint06Abi,
  entryPoint07Abi,
  entryPoint08Abi,
  getUserOperationHash,
  toSmartAccount,
} from 'viem/account-abstraction'
import { privateKeyToAccount } from 'viem/accounts'
import { foundry } from 'viem/chains'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { sparekeyAccount } from '../../../sdk/account/index.ts'
import { erc20 } from '../../../sdk/assets/index.ts'
import { createNodeClient } from '../../../sdk/chain/index.ts'
import { keyFromPrivateKey } from '../../../sdk/keys/index.ts'
import { entryPoints } from '../../../sdk/userop/index.ts'
import { startTestDevnet } from '../../../test/devnet.ts'
import { mintTestAssets } from '../../../test/mintTestAssets.ts'
import { startTestPaymaster } from '../../../test/paymaster.ts'
import { deploySimpleAccountFactory } from '../../../test/simpleAccountFactory.ts'
import { devnetPolicy } from '../../devnet/devnetPolicy.ts'
import { testAssets } from '../../devnet/testAssets.ts'

const token = testAssets.dollar
const ping = { to: Wallet.createRandom().address, value: 0n, data: '0x' }

let devnet
let service
let node
const approval = (amount) => ({ to: token, value: 0n, data: erc20.encodeCall('approve', [service.address, amount]) })
const tokensOf = (holder) => erc20.read(node, token, 'balanceOf', [holder])

function runOn(options) {
  beforeAll(async () => {
    devnet = await startTestDevnet(options)
    service = await startTestPaymaster(devnet)
    node = createNodeClient(devnet.nodeUrl)
  })
  afterAll(async () => {
    await service.stop()
    await devnet.stop()
  })
}

/** The ledger has settled these operations, and what it says was charged has left the account. */
async function expectRecorded(sender, ways) {
  const recorded = async () => (await service.ledger.operations()).filter((operation) => operation.sender === sender)
  await expect.poll(async () => (await recorded()).map(({ way }) => way).reverse(), { timeout: 20_000 }).toEqual(ways)
  const operations = await recorded()
  for (const { way, success, charge } of operations) expect([success, charge > 0n]).toEqual([true, way !== 'sponsored'])
  expect(await tokensOf(sender)).toBe(operations.reduce((left, { charge }) => left - charge, 1000n * 10n ** 6n))
  expect(await node.getBalance(sender)).toBe(0n)
}

describe("viem's paymaster client", () => {
  runOn()

  async function viemAccount(version, client) {
    const { privateKey } = Wallet.createRandom()
    const [key, owner] = [keyFromPrivateKey(privateKey), privateKeyToAccount(privateKey)]
    const ours = sparekeyAccount({ factory: devnet.factory, firstOwner: key.id, index: 0n }, key)
    const entryPoint = {
      version,
      address: entryPoints[version],
      abi: { '0.6': entryPoint06Abi, '0.7': entryPoint07Abi, '0.8': entryPoint08Abi }[version],
    }
    return toSmartAccount({
      client,
      entryPoint,
      getAddress: async () => ours.address,
      getFactoryArgs: async () => ours.creation,
      getStubSignature: async () => ours.stubSignature,
      encodeCalls: async (calls) => ours.encodeCalls(calls),
      signUserOperation(userOperation) {
        const domain = { chainId: foundry.id, entryPointAddress: entryPoint.address, entryPointVersion: version }
        const hash = getUserOperationHash({ ...domain, userOperation })
        return version === '0.8' ? owner.sign({ hash }) : owner.signMessage({ message: { raw: hash } })
      },
    })
  }

  test.each(['0.6', '0.7', '0.8'])('pays in every way on v%s, from an account with no ether', async (version) => {
    const client = createPublicClient({ chain: foundry, transport: http(devnet.nodeUrl) })
    const account = await viemAccount(version, client)
    const paymaster = createPaymasterClient({ transport: http(service.url) })
    const bundler = createBundlerClient({
      client,
      account,
      paymaster,
      transport: http(devnet.bundlerUrl),
      pollingInterval: 50,
    })
    await mintTestAssets(devnet, account.address)
    async function send(calls, paymasterContext) {
      const hash = await bundler.sendUserOperation({ calls, paymasterContext })
      expect(await bundler.waitForUserOperationReceipt({ hash })).toMatchObject({ success: true })
    }

    await send([ping, approval(100n * 10n ** 6n)], { token })
    await send([ping])
    await send([ping], { token, way: 'prepaid' })
    await send([ping], { token })
    await expectRecorded(account.address, ['postpaid', 'sponsored', 'prepaid', 'postpaid'])
  })
})

describe('the userop package, on London rules', () => {
  runOn({ hardfork: 'london', chainId: 1689 })

  /** As NERO's fork of the package does. */
  const neroMiddleware = (apiKey, payment) => async (context) => {
    const params = [OpToJSON(context.op), apiKey, context.entryPoint, payment]
    const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'pm_sponsor_userop', params })
    const { result, error } = await (await fetch(service.url, { method: 'POST', body })).json()
    expect(error).toBeUndefined()
    context.op = { ...result }
  }

  test.each([
    [
      'its own verifyingPaymaster',
      (apiKey, way) =>
        Presets.Middleware.verifyingPaymaster(
          `${service.url}?apikey=${apiKey}`,
          way ? { way, token } : { type: 'payg' },
        ),
    ],
    [
      "NERO's method",
      (apiKey, way) =>
        neroMiddleware(apiKey, { type: { prepaid: 1, postpaid: '2' }[way] ?? 0, token: way ? token : '' }),
    ],
  ])('pays in every way through %s', async (_name, middleware) => {
    const { apiKey } = await service.addProject(devnetPolicy)
    const factory = await deploySimpleAccountFactory(devnet.signer, '0.6')
    const owner = new Wallet(Wallet.createRandom().privateKey)
    const options = { entryPoint: entryPoints['0.6'], overrideBundlerRpc: devnet.bundlerUrl }
    let way
    const paymasterMiddleware = (context) => middleware(apiKey, way)(context)
    const account = await Presets.Builder.SimpleAccount.init(owner, devnet.nodeUrl, {
      ...options,
      factory,
      paymasterMiddleware,
    })
    const client = await Client.init(devnet.nodeUrl, options)
    client.waitIntervalMs = 50
    await mintTestAssets(devnet, account.getSender())

    const steps = [
      ['postpaid', approval(100n * 10n ** 6n)],
      [undefined, ping],
      ['prepaid', ping],
      ['postpaid', ping],
    ]
    for (const [chosen, { to, data }] of steps) {
      way = chosen
      const sent = await client.sendUserOperation(account.execute(to, 0, data))
      expect((await sent.wait()).args.success).toBe(true)
    }
    await expectRecorded(account.getSender(), ['postpaid', 'sponsored', 'prepaid', 'postpaid'])
  })
})
