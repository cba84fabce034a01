// Every operation here is estimated by Alto from a stub, signed, checked against ERC-7562, and landed by Alto.
import { toBeHex, Wallet, ZeroAddress } from 'ethers'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { accountContract, ownerIntent } from '../../sdk/account/index.ts'
import { anyPayee } from '../../sdk/account/sessions/index.ts'
import { blsKeyFromPhrase } from '../../sdk/keys/bls/index.ts'
import { estimationOf } from '../../sdk/keys/estimation.ts'
import {
  contractKey,
  createPasskey,
  describeThreshold,
  hasBlsPrecompiles,
  hasP256Precompile,
  keyFromPrivateKey,
  passkeyKey,
  thresholdKey,
} from '../../sdk/keys/index.ts'
import {
  entryPoints,
  getDeposit,
  openRoute,
  prepareOperation,
  sendOperation,
  signOperation,
  waitForOperation,
} from '../../sdk/userop/index.ts'
import { startTestDevnet } from '../devnet.ts'
import { installAuthenticator, serialiseAtLength } from '../softwareAuthenticator.ts'
import { brokenRules, maxVerificationGas } from './brokenRules.ts'
import { deploySubject } from './subjects.ts'

const delaySeconds = 60
const steps = { start: 0, withdraw: 1, finish: 2 }

describe.each([
  { hardfork: undefined, versions: ['0.6', '0.7', '0.8'] },
  { hardfork: 'london', versions: ['0.6'] },
])('on hardfork $hardfork', ({ hardfork, versions }) => {
  const options = { precompile: !hardfork }
  let devnet
  const anvil = (method, ...params) => devnet.signer.provider.send(method, params)

  beforeAll(async () => {
    devnet = await startTestDevnet({ hardfork })
    // Alto holds `validAfter` against the wall clock, so the delays must pass in the past.
    await anvil('evm_setTime', Math.floor(Date.now() / 1000) - 86_400)
    installAuthenticator().serialise = serialiseAtLength
  })
  afterAll(() => devnet.stop())

  /** Each makes a descriptor, which is all that an estimate sees, and the key that then signs. */
  const kinds = {
    async phrase() {
      const key = keyFromPrivateKey(Wallet.createRandom().privateKey)
      return { key, descriptor: { kind: 'phrase', id: key.id, position: 0 } }
    },
    async passkey() {
      const descriptor = await createPasskey('Test')
      return { key: passkeyKey(descriptor, options), descriptor }
    },
    async contract() {
      const { key: signer } = await kinds.phrase()
      const id = await deploySubject(devnet.signer, 'StatelessKey', signer.id)
      return { key: contractKey(id, signer.sign), descriptor: { kind: 'contract', id } }
    },
    threshold: async () => group(2, [await kinds.passkey(), await kinds.phrase(), await kinds.phrase()]),
  }
  if (!hardfork) {
    kinds.bls = async () => {
      const key = blsKeyFromPhrase(Wallet.createRandom().mnemonic.phrase, 0)
      return { key, descriptor: { kind: 'bls', id: key.id, publicKey: key.publicKey } }
    }
  }
  const remote = ({ key }) => ({ key, descriptor: { kind: 'remote', id: key.id } })

  function group(threshold, members) {
    const descriptor = describeThreshold(
      threshold,
      members.map((member) => member.descriptor),
    )
    return {
      key: thresholdKey(
        descriptor,
        members.map((member) => member.key),
      ),
      descriptor,
    }
  }

  async function accountOf(owner, version) {
    const route = await openRoute(devnet.network, version)
    const origin = { factory: devnet.factory, firstOwner: owner.key.id, index: 0n }
    const address = ownerIntent(origin, [], '0x').sender
    await anvil('anvil_setBalance', address, toBeHex(10n ** 19n))

    async function land({ key, descriptor, precompile = options.precompile }, intent) {
      const { stubSignature, extraVerificationGas } = estimationOf(descriptor, { precompile })
      const estimate = await prepareOperation(route, { ...intent, stubSignature })
      const wanted = estimate.verificationGasLimit + extraVerificationGas
      // biome-ignore lint/complexity/useMathMinMax: Math.min takes no bigints.
      const verificationGasLimit = wanted < maxVerificationGas ? wanted : maxVerificationGas
      const operation = await signOperation(route, { ...estimate, verificationGasLimit }, key)
      expect(operation.signature.length).toBeLessThanOrEqual(stubSignature.length)
      expect((await brokenRules({ ...route, hardfork }, operation)).broken).toEqual([])
      const receipt = await waitForOperation(route, await sendOperation(route, operation), { timeoutMs: 30_000 })
      expect(receipt.success).toBe(true)
    }

    return {
      address,
      route,
      self: (name, ...args) => ({ to: address, value: 0n, data: accountContract.encodeCall(name, args) }),
      read: (name) => accountContract.read(route.node, address, name, []),
      asOwner: (holder, ...calls) => land(holder, ownerIntent(origin, calls, '0x')),
      asSessionKey: (holder, ...calls) =>
        land(holder, {
          sender: address,
          callData: accountContract.encodeCall('actAsSessionKey', [holder.key.id, calls]),
          nonceKey: BigInt(holder.key.id) << 32n,
        }),
      asRecoverer: (holder, step, newOwner = ZeroAddress) =>
        land(holder, {
          sender: address,
          callData: accountContract.encodeCall('actAsRecoverer', [holder.key.id, steps[step], newOwner]),
          nonceKey: BigInt(holder.key.id) << 32n,
        }),
    }
  }

  const payment = () => ({ to: Wallet.createRandom().address, value: 1n, data: '0x' })

  test('the precompiles are found only where they exist', async () => {
    const { node } = await openRoute(devnet.network)
    expect(await hasP256Precompile(node)).toBe(options.precompile)
    expect(await hasBlsPrecompiles(node)).toBe(options.precompile)
  })

  describe.each(versions)('with EntryPoint v%s', (version) => {
    test.each(Object.keys(kinds))('a %s key owns and recovers an account within the rules', async (kind) => {
      const [owner, recoverer, heir] = [await kinds[kind](), await kinds[kind](), await kinds[kind]()]
      const { self, read, asOwner, asRecoverer, address, route } = await accountOf(owner, version)

      await asOwner(owner, self('setRecoverer', recoverer.key.id, delaySeconds, 10n ** 18n))
      await asOwner(owner, payment())

      await asRecoverer(recoverer, 'start', heir.key.id)
      await asRecoverer(recoverer, 'withdraw')

      // Starting is proven above. As a plain transaction it takes a fraction of the time.
      await anvil('anvil_impersonateAccount', recoverer.key.id)
      await anvil('anvil_setBalance', recoverer.key.id, toBeHex(10n ** 18n))
      const start = async () => {
        const hash = await route.node.sendTransaction({ from: recoverer.key.id, ...self('startRecovery', heir.key.id) })
        await expect
          .poll(() => route.node.getTransactionReceipt(hash), { timeout: 30_000 })
          .toMatchObject({ status: 1n })
      }

      await start()
      await asOwner(owner, self('cancelRecovery', false), payment())

      await start()
      await anvil('evm_increaseTime', delaySeconds + 1)
      await anvil('evm_mine')
      await asRecoverer(recoverer, 'finish', heir.key.id)
      expect(await read('owner')).toBe(heir.key.id)

      await asOwner(heir, { to: address, value: 1n, data: '0x' })
    })

    test('every kind of key pays as a session key within the rules', async () => {
      const owner = await kinds.phrase()
      const holders = []
      for (const make of Object.values(kinds)) holders.push(await make())
      const { self, asOwner, asSessionKey } = await accountOf(owner, version)
      const expiry = Math.floor(Date.now() / 1000) + 86_400
      const limits = [{ token: ZeroAddress, periodSeconds: 3600, payee: anyPayee, amount: 1n }]

      await asOwner(
        owner,
        ...holders.map(({ key }) => self('grantSessionKey', key.id, 0, expiry, 10n ** 18n, [], limits)),
      )
      for (const holder of holders) await asSessionKey(holder, payment())
    })

    test('an estimate that knows only an id holds for any key, alone or in a group', async () => {
      const alone = remote(await kinds.passkey())
      await (await accountOf(alone, version)).asOwner(alone, payment())
      if (kinds.bls) {
        const bls = remote(await kinds.bls())
        await (await accountOf(bls, version)).asOwner(bls, payment())
      }
      const mixed = group(3, [remote(await kinds.passkey()), await kinds.contract(), remote(await kinds.phrase())])
      await (await accountOf(mixed, version)).asOwner(mixed, payment())
    })

    // With no prefund left to pay, a verifier that ran out of gas could pass for one that refused the stub.
    test("a passkey's estimate holds on the Solidity route when the deposit covers the fee", async () => {
      const descriptor = await createPasskey('Test')
      const owner = {
        ...group(1, [{ descriptor, key: passkeyKey(descriptor, { precompile: false }) }]),
        precompile: false,
      }
      const { asOwner, address, route } = await accountOf(owner, version)
      await asOwner(owner, { to: entryPoints[version], value: 10n ** 18n, data: '0x' })
      expect(await getDeposit(route.node, version, address)).toBeGreaterThan(10n ** 18n)
      await asOwner(owner, payment())
    })
  })

  test.runIf(kinds.bls)("a group's estimate holds when its BLS key signs in place of its passkey", async () => {
    const bls = await kinds.bls()
    const { descriptor } = group(1, [await kinds.passkey(), bls])
    const owner = { descriptor, key: thresholdKey(descriptor, [bls.key]) }
    await (await accountOf(owner, versions.at(-1))).asOwner(owner, payment())
  })

  test('a group of sixteen fits, with twelve passkeys signing where the precompile exists', async () => {
    const members = []
    for (let count = 0; count < 16; count++) members.push(await (options.precompile ? kinds.passkey() : kinds.phrase()))
    const owner = group(options.precompile ? 12 : 16, members)
    await (await accountOf(owner, versions.at(-1))).asOwner(owner, payment())
  })
})
