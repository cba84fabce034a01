import { createRequire } from 'node:module'
import { Contract, getAddress, hexlify } from 'ethers'
import fc from 'fast-check'
import * as v from 'valibot'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { deployEntryPoints } from '../../services/devnet/deployEntryPoints.ts'
import { startTestNode } from '../../test/devnet.ts'
import { entryPoints } from './entryPoint.ts'
import { hash, rpcOperation, toPacked, toRpc } from './operation.ts'

const bytes = fc.uint8Array({ maxLength: 70 }).map((value) => hexlify(value))
const address = fc.uint8Array({ minLength: 20, maxLength: 20 }).map((value) => getAddress(hexlify(value)))
const gas = fc.bigInt(0n, 2n ** 120n - 1n)
const maybe = (fields) => fc.option(fc.record(fields), { nil: {}, freq: 2 })

const operations = (version) =>
  fc
    .tuple(
      fc.record({
        sender: address,
        nonce: fc.bigInt(0n, 2n ** 256n - 1n),
        callData: bytes,
        callGasLimit: gas,
        verificationGasLimit: gas,
        preVerificationGas: gas,
        maxFeePerGas: gas,
        maxPriorityFeePerGas: gas,
        signature: bytes,
      }),
      maybe({ factory: address, factoryData: bytes }),
      maybe({
        paymaster: address,
        paymasterData: bytes,
        ...(version !== '0.6' && { paymasterVerificationGasLimit: gas, paymasterPostOpGasLimit: gas }),
      }),
    )
    .map((parts) => Object.assign({}, ...parts))

let anvil
beforeAll(async () => {
  anvil = await startTestNode({ chainId: 4242 })
  await deployEntryPoints(anvil.signer, ['0.6', '0.7', '0.8'])
})
afterAll(() => anvil.stop())

describe.each(['0.6', '0.7', '0.8'])('EntryPoint v%s', (version) => {
  test("the hash is the EntryPoint's own", async () => {
    const { abi } = createRequire(import.meta.url)(`entrypoint-v${version.replace('.', '')}/artifacts/EntryPoint.json`)
    const entryPoint = new Contract(entryPoints[version], abi, anvil.signer)
    const property = fc.asyncProperty(operations(version), async (operation) => {
      expect(hash(operation, { version, chainId: 4242 })).toBe(
        await entryPoint.getUserOpHash(toPacked(operation, version)),
      )
    })
    await fc.assert(property, { seed: 1, numRuns: 40 })
  })

  test('an operation survives its JSON', () => {
    const property = fc.property(operations(version), (operation) => {
      expect(v.parse(rpcOperation, JSON.parse(JSON.stringify(toRpc(operation, version))))).toEqual(operation)
    })
    fc.assert(property, { seed: 1 })
  })
})
