// The gateway on anvil's own precompiles, against signatures made here and against the real EntryPoints.
import { bls12_381 } from '@noble/curves/bls12-381.js'
import { Contract, concat, getBytes, hexlify, id, toBeHex, toUtf8Bytes, ZeroAddress, zeroPadValue } from 'ethers'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { deployDevnet } from '../../../services/devnet/deployDevnet.ts'
import { DEVNET_CHAIN_ID } from '../../../services/devnet/startNode.ts'
import { deployFromSource } from '../../../test/deployFromSource.ts'
import { startTestNode } from '../../../test/devnetNode.ts'
import { accountContract, factoryAddress, ownerIntent } from '../../account/index.ts'
import { entryPoints } from '../../userop/index.ts'
import { toPacked, toSignable } from '../../userop/operation.ts'
import { blsGatewayAddress, digestOf, readBlsSignature, withoutProof } from '../index.ts'
import { blsGatewayAbi } from './contracts.generated.ts'
import { blsKeyId, blsSignature } from './format.ts'
import { aggregateProofs, blsKey, verifyBls } from './index.ts'

const { G1, G2, fields, shortSignatures } = bls12_381
const suite = 'BLS_SIG_BLS12381G1_XMD:SHA-256_SSWU_RO_AUG_'
const valid = '0x024ad318'
const packed =
  '(address sender,uint256 nonce,bytes initCode,bytes callData,bytes32 accountGasLimits,uint256 preVerificationGas,bytes32 gasFees,bytes paymasterAndData,bytes signature)'
const entryPointAbi = [
  `function handleOps(${packed}[], address)`,
  `function handleAggregatedOps((${packed}[], address, bytes)[], address)`,
  'error FailedOp(uint256, string)',
  'error SignatureValidationFailed(address)',
]

const secretOf = (seed) => BigInt(id(`key ${seed}`)) % fields.Fr.ORDER
const keyOf = (seed) => blsKey(toBeHex(secretOf(seed), 32))
const message = (text) => ({ type: 'message', bytes: hexlify(toUtf8Bytes(text)) })
const proofOf = (signature) => readBlsSignature(signature).proof
const numbers = (...values) => concat(values.map((value) => toBeHex(value, 48)))
const encodeG1 = (point) => numbers(point.x, point.y)
const encodeG2 = ({ x, y }) => numbers(x.c1, x.c0, y.c1, y.c0)

/** On the curve, and all but surely outside the subgroup, since no cofactor has been cleared. */
function strayPoint(Point, field, xOf) {
  for (let count = 1n; ; count++) {
    const x = xOf(count)
    try {
      return Point.fromAffine({ x, y: field.sqrt(field.add(field.pow(x, 3n), Point.CURVE().b)) })
    } catch {
      // Half of all numbers have no root.
    }
  }
}
const strayKey = encodeG2(strayPoint(G2.Point, fields.Fp2, (c0) => ({ c0, c1: 1n })).toAffine())

let chain
let gateway
beforeAll(async () => {
  chain = await startTestNode()
  await deployDevnet(chain.nodeUrl, undefined, DEVNET_CHAIN_ID)
  gateway = new Contract(blsGatewayAddress, blsGatewayAbi, chain.signer)
})
afterAll(() => chain.stop())

test('the contract and the library both give the points of RFC 9380, appendix J.9.1', async () => {
  const address = await deployFromSource('keys/HashToCurve.sol')(chain.signer, 'HashToCurve')
  const hasher = new Contract(address, ['function hashToG1(bytes, bytes) view returns (bytes)'], chain.signer)
  const tag = 'QUUX-V01-CS02-with-BLS12381G1_XMD:SHA-256_SSWU_RO_'
  const xOf = {
    '': '052926add2207b76ca4fa57a8734416c8dc95e24501772c814278700eed6d1e4e8cf62d9c09db0fac349612b759e79a1',
    abc: '03567bc5ef9c690c2ab2ecdf6a96ef1c139cc0b2f284dca0a9a7943388a49a3aee664ba5379a7655d3c68900be2f6903',
    abcdef0123456789:
      '11e0b079dea29a68f0383ee94fed1b940995272407e3bb916bbf268c263ddd57a6a27200a784cbc248e84f357ce82d98',
    [`q128_${'q'.repeat(128)}`]:
      '15f68eaa693b95ccb85215dc65fa81038d69629f70aeee0d0f677cf22285e7bf58d7cb86eefe8f2e9bc3f8cb84fac488',
    [`a512_${'a'.repeat(512)}`]:
      '082aabae8b7dedb0e78aeb619ad3bfd9277a2f77ba7fad20ef6aabdc6c31d19ba5a6d12283553294c1825c4b3ca2dcfe',
  }
  const points = []
  for (const [text, x] of Object.entries(xOf)) {
    const point = await hasher.hashToG1(toUtf8Bytes(text), toUtf8Bytes(tag))
    expect(point.slice(2, 98)).toBe(x)
    expect(point).toBe(encodeG1(shortSignatures.hash(toUtf8Bytes(text), tag).toAffine()))
    points.push(point)
  }
  expect(points[0].slice(98)).toBe(
    '08ba738453bfed09cb546dbb0783dbb3a5f1f566ed67bb6be0e8c67e2e81a4cc68ee29813bb7994998f3eae0c9c6a265',
  )
})

test.each([toBeHex(0, 32), toBeHex(fields.Fr.ORDER + 1n, 32), '0x01', 'ab'.repeat(32)])(
  'the secret %s is refused, and not repeated',
  (secret) => expect(() => blsKey(secret)).toThrow(/^A BLS secret is 32 bytes in hex, [a-z' ]+\.$/),
)

describe('one signature', () => {
  const signable = message('pay')
  const digest = digestOf(signable)
  const key = keyOf(0)
  const verdicts = async (publicKey, signed, proof) => [
    verifyBls(publicKey, signed, proof),
    (await gateway.verify(publicKey, signed, proof)) === valid,
  ]

  test('is taken by both, whichever sign the key has', async () => {
    const flags = new Set()
    for (let seed = 0; seed < 6; seed++) {
      const signer = keyOf(seed)
      flags.add(G2.Point.fromBytes(getBytes(signer.publicKey)).toBytes(true)[0] & 0x20)
      expect(await verdicts(signer.publicKey, digest, proofOf(await signer.sign(signable)))).toEqual([true, true])
    }
    expect(flags.size).toBe(2)
  })

  test('is refused by both in every other form', async () => {
    const proof = proofOf(await key.sign(signable))
    const point = G1.Point.fromBytes(getBytes(proof))
    const { x, y } = point.toAffine()
    // (0, 2) has order three, so the pairing alone would not notice it.
    const smallOrder = G1.Point.fromAffine({ x: 0n, y: 2n })
    const zeros = (length) => zeroPadValue('0x', length)
    const flagged = (length) => concat(['0x40', zeros(length - 1)])
    const cases = {
      'another digest': [key.publicKey, id('other'), proof],
      'another key': [keyOf(1).publicKey, digest, proof],
      'the stub': [key.publicKey, digest, proofOf(key.stubSignature)],
      'no proof': [key.publicKey, digest, '0x'],
      'a byte more': [key.publicKey, digest, `${proof}00`],
      negated: [key.publicKey, digest, encodeG1(point.negate().toAffine())],
      compressed: [key.publicKey, digest, hexlify(point.toBytes(true))],
      'past the modulus': [key.publicKey, digest, numbers(x, y + fields.Fp.ORDER)],
      'off the curve': [key.publicKey, digest, numbers(x, y + 1n)],
      'a proof outside the subgroup': [key.publicKey, digest, encodeG1(point.add(smallOrder).toAffine())],
      'a key outside the subgroup': [strayKey, digest, proof],
      'infinity for both': [zeros(192), digest, zeros(96)],
      'flagged infinity for both': [flagged(192), digest, flagged(96)],
      'infinity as the proof': [key.publicKey, digest, zeros(96)],
    }
    for (const [name, args] of Object.entries(cases)) expect(await verdicts(...args), name).toEqual([false, false])
  })

  test('reads no storage', async () => {
    const data = gateway.interface.encodeFunctionData('verify', [
      key.publicKey,
      digest,
      proofOf(await key.sign(signable)),
    ])
    const trace = await chain.signer.provider.send('debug_traceCall', [
      { to: blsGatewayAddress, data },
      'latest',
      { disableStack: true },
    ])
    const opcodes = new Set(trace.structLogs.map(({ op }) => op))
    expect([opcodes.has('STATICCALL'), opcodes.has('SLOAD'), opcodes.has('EXTCODECOPY')]).toEqual([true, false, false])
  })
})

describe('the registry', () => {
  test('gives a key back under its id, however often it is registered', async () => {
    const key = keyOf('registered')
    expect(await gateway.keyOf(key.id)).toBe('0x')
    const first = await (await gateway.register(key.publicKey)).wait()
    const second = await (await gateway.register(key.publicKey)).wait()
    expect([first.logs.length, second.logs.length]).toEqual([1, 0])
    expect(await gateway.keyOf(key.id)).toBe(key.publicKey)
  })

  test('takes nothing that is not a key', async () => {
    for (const key of [strayKey, zeroPadValue('0x', 192), keyOf(0).publicKey.slice(0, -2), '0x']) {
      await expect(gateway.register.staticCall(key)).rejects.toMatchObject({ revert: { name: 'NotAKey' } })
    }
  })
})

describe.each(['0.7', '0.8'])('a bundle for EntryPoint v%s', (version) => {
  const domain = { version, chainId: DEVNET_CHAIN_ID }
  const entryPoint = () => new Contract(entryPoints[version], entryPointAbi, chain.signer)
  const unsigned = { revert: { name: 'SignatureValidationFailed' } }
  const failed = (reason) => ({ revert: { name: 'FailedOp', args: expect.arrayContaining([reason]) } })
  const argumentsOf = (operations, proof) => [
    [[operations.map((operation) => toPacked(operation, version)), blsGatewayAddress, proof]],
    chain.signer.address,
  ]
  const attempt = (...bundle) => entryPoint().handleAggregatedOps.staticCall(...argumentsOf(...bundle))
  const stripped = (operation) => ({ ...operation, signature: withoutProof(operation.signature) })
  const bundleOf = (signed) => [
    signed.map(stripped),
    aggregateProofs(signed.map(({ signature }) => proofOf(signature))),
  ]
  let accounts = 0n

  async function firstOperation(owner, publicKey) {
    const origin = { factory: factoryAddress, firstOwner: owner, index: accounts++ + (version === '0.8' ? 100n : 0n) }
    const payee = toBeHex(0x10000n + origin.index, 20)
    const { sender, callData, creation } = ownerIntent(origin, [{ to: payee, value: 7n, data: '0x' }], '0x')
    await chain.signer.provider.send('anvil_setBalance', [sender, toBeHex(10n ** 18n)])
    const gas = { callGasLimit: 100_000n, verificationGasLimit: 500_000n, preVerificationGas: 0n }
    const fees = { maxFeePerGas: 10n ** 10n, maxPriorityFeePerGas: 1n }
    return {
      payee,
      operation: {
        sender,
        nonce: 0n,
        ...creation,
        callData,
        ...gas,
        ...fees,
        signature: blsSignature(publicKey, '0x'),
      },
    }
  }

  async function signed(key, signer = key, where = domain) {
    const { operation, payee } = await firstOperation(key.id, key.publicKey)
    return { ...operation, payee, signature: await signer.sign(toSignable(operation, where)) }
  }

  test('lands with one proof, and only once', async () => {
    const operations = [await signed(keyOf(1)), await signed(keyOf(2)), await signed(keyOf(1))]
    const bundle = bundleOf(operations)
    await (await entryPoint().handleAggregatedOps(...argumentsOf(...bundle))).wait()
    for (const { payee } of operations) expect(await chain.signer.provider.getBalance(payee)).toBe(7n)

    const { factory, factoryData, ...deployed } = { ...operations[0], nonce: 1n }
    const later = bundleOf([{ ...deployed, signature: await keyOf(1).sign(toSignable(deployed, domain)) }])
    await (await entryPoint().handleAggregatedOps(...argumentsOf(...later))).wait()
    await expect(attempt(...later)).rejects.toMatchObject(failed('AA25 invalid account nonce'))
    await expect(attempt([{ ...later[0][0], nonce: 2n }], later[1])).rejects.toMatchObject(unsigned)
  })

  test("a bundler's two helpers agree with the library", async () => {
    const operations = [await signed(keyOf(1)), await signed(keyOf(2))]
    const structs = operations.map((operation) => toPacked(operation, version))
    const [[first], proof] = bundleOf(operations)
    expect(await gateway.aggregateSignatures(structs)).toBe(proof)
    expect(await gateway.validateUserOpSignature(structs[0])).toBe(first.signature)
    await expect(gateway.validateUserOpSignature({ ...structs[0], nonce: 1n })).rejects.toMatchObject({
      revert: { name: 'WrongSignature' },
    })
  })

  test('is refused if any field changes, or an operation is added or left out', async () => {
    const [[first, second], proof] = bundleOf([await signed(keyOf(1)), await signed(keyOf(2))])
    await attempt([second, first], proof)
    const changes = [
      ...['callGasLimit', 'verificationGasLimit', 'preVerificationGas', 'maxFeePerGas', 'maxPriorityFeePerGas'].map(
        (field) => ({ [field]: first[field] + 1n }),
      ),
      { nonce: 1n << 64n },
      { callData: second.callData },
      { factoryData: `${first.factoryData}00` },
      { paymaster: ZeroAddress },
    ]
    for (const change of changes) {
      await expect(attempt([{ ...first, ...change }, second], proof)).rejects.toMatchObject(unsigned)
    }
    await expect(attempt([first], proof)).rejects.toMatchObject(unsigned)
    await expect(attempt([first, second, stripped(await signed(keyOf(3)))], proof)).rejects.toMatchObject(unsigned)
  })

  test('is refused if it was signed for another chain or EntryPoint', async () => {
    for (const where of [
      { version, chainId: 1 },
      { ...domain, version: version === '0.7' ? '0.8' : '0.7' },
    ]) {
      await expect(attempt(...bundleOf([await signed(keyOf(1), keyOf(1), where)]))).rejects.toMatchObject(unsigned)
    }
  })

  test("a stranger's key, well signed, does not move the account", async () => {
    const operation = await signed(keyOf(1), keyOf('stranger'))
    await expect(attempt(...bundleOf([operation]))).rejects.toMatchObject(failed('AA24 signature error'))
  })

  test('an operation without its proof goes nowhere but through the gateway', async () => {
    const struct = toPacked(stripped(await signed(keyOf(1))), version)
    const { address } = chain.signer
    await expect(entryPoint().handleOps.staticCall([struct], address)).rejects.toMatchObject(
      failed('AA24 signature error'),
    )
    await expect(
      entryPoint().handleAggregatedOps.staticCall([[[struct], ZeroAddress, '0x']], address),
    ).rejects.toMatchObject(failed('AA24 signature error'))
  })

  test("a recoverer's or a session key's operation needs its own proof", async () => {
    const [owner, other] = [keyOf(`owner ${version}`), keyOf('named')]
    const { operation } = await firstOperation(owner.id, owner.publicKey)
    const { sender, factory, factoryData, ...deployed } = operation
    const sign = async (key, each) => ({ ...each, signature: await key.sign(toSignable(each, domain)) })
    const self = (name, ...args) => ({ to: sender, value: 0n, data: accountContract.encodeCall(name, args) })
    const grants = accountContract.encodeCall('executeBatch', [
      [
        self('setRecoverer', other.id, 60, 10n ** 18n),
        self('grantSessionKey', other.id, 0, 2 ** 32 - 1, 10n ** 18n, [], []),
      ],
    ])
    const granting = await sign(owner, { ...operation, callData: grants, callGasLimit: 400_000n })
    await (await entryPoint().handleAggregatedOps(...argumentsOf(...bundleOf([granting])))).wait()

    for (const callData of [
      accountContract.encodeCall('actAsRecoverer', [other.id, 0, chain.signer.address]),
      accountContract.encodeCall('actAsSessionKey', [other.id, []]),
    ]) {
      const named = { ...deployed, sender, callData, nonce: BigInt(other.id) << 96n }
      await entryPoint().handleOps.staticCall([toPacked(await sign(other, named), version)], chain.signer.address)
      for (const key of [other, owner]) {
        await expect(attempt(...bundleOf([await sign(key, named)]))).rejects.toMatchObject(
          failed('AA24 signature error'),
        )
      }
    }
  })

  test('a key at infinity, which adds nothing to the sum, cannot ride along', async () => {
    const infinity = zeroPadValue('0x', 192)
    const { operation } = await firstOperation(blsKeyId(infinity), infinity)
    const [honest, proof] = bundleOf([await signed(keyOf(1))])
    await expect(attempt([...honest, operation], proof)).rejects.toMatchObject(unsigned)
  })

  // The gateway is asked directly, so that both keys stand against one digest: the case in which the attack works.
  test("a rogue key that cancels a victim's proves nothing", async () => {
    const victim = keyOf('victim')
    const secret = secretOf('rogue')
    const rogue = G2.Point.BASE.multiply(secret).subtract(G2.Point.fromBytes(getBytes(victim.publicKey)))
    const { operation } = await firstOperation(victim.id, victim.publicKey)
    const twin = { ...operation, signature: blsSignature(hexlify(rogue.toBytes(false)), '0x') }
    const digest = digestOf(toSignable(operation, domain))
    const asEntryPoint = (operations, proof) =>
      gateway.connect(chain.signer.provider).validateSignatures(
        operations.map((each) => toPacked(each, version)),
        proof,
        { from: entryPoints[version] },
      )

    await asEntryPoint([operation], proofOf(await victim.sign(toSignable(operation, domain))))
    const prefixes = ['0x', rogue.toBytes(true), G2.Point.fromBytes(getBytes(victim.publicKey)).toBytes(true)]
    for (const prefix of prefixes) {
      const forged = shortSignatures.hash(getBytes(concat([prefix, digest])), suite).multiply(secret)
      await expect(asEntryPoint([operation, twin], encodeG1(forged.toAffine()))).rejects.toMatchObject({
        revert: { name: 'WrongSignature' },
      })
    }
  })
})
