import { encodeBytes32String, id, toBeHex, Wallet } from 'ethers'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { ownerIntent } from '../../sdk/account/index.ts'
import { createNodeClient, parseAddress } from '../../sdk/chain/index.ts'
import { contractKey, createPasskey, keyFromPrivateKey, passkeyKey } from '../../sdk/keys/index.ts'
import { signOperation } from '../../sdk/userop/index.ts'
import { deployDevnet } from '../../services/devnet/deployDevnet.ts'
import { startTestNode } from '../devnet.ts'
import { installAuthenticator } from '../softwareAuthenticator.ts'
import { brokenRules } from './brokenRules.ts'
import { deploySubject } from './subjects.ts'

const blank = {
  nonce: 0n,
  callData: '0x',
  callGasLimit: 100_000n,
  verificationGasLimit: 500_000n,
  preVerificationGas: 50_000n,
  maxFeePerGas: 1n,
  maxPriorityFeePerGas: 1n,
  signature: encodeBytes32String('none'),
}

describe.each([
  { hardfork: undefined, versions: ['0.6', '0.7', '0.8'] },
  { hardfork: 'london', versions: ['0.6'] },
])('on hardfork $hardfork', ({ hardfork, versions }) => {
  let anvil
  let node
  let factory
  let breaker
  const fund = (address) => anvil.signer.provider.send('anvil_setBalance', [address, toBeHex(10n ** 18n)])

  beforeAll(async () => {
    anvil = await startTestNode({ hardfork })
    node = createNodeClient(anvil.nodeUrl)
    factory = (await deployDevnet(anvil.nodeUrl, hardfork)).contracts.factory
    breaker = await deploySubject(anvil.signer, 'RuleBreaker')
    await fund(breaker)
  })
  afterAll(() => anvil.stop())

  describe.each(versions)('with EntryPoint v%s', (version) => {
    const check = async (operation) =>
      (await brokenRules({ node, version, hardfork }, { ...blank, ...operation })).broken
    const fault = (name, rest) => check({ sender: breaker, signature: encodeBytes32String(name), ...rest })

    async function firstOperationOf(key) {
      const { sender, creation, callData } = ownerIntent({ factory, firstOwner: key.id, index: 0n }, [], '0x')
      await fund(sender)
      return signOperation({ version, chainId: 31337 }, { ...blank, sender, ...creation, callData }, key)
    }

    test('an account that only pays breaks no rule', async () => {
      expect(await fault('none')).toEqual([])
    })

    test.each([
      ['time', 'OP-011 TIMESTAMP'],
      ['block number', 'OP-011 NUMBER'],
      ['CREATE', 'OP-011 CREATE'],
      ['gas left', 'OP-012'],
      ['out of gas', 'OP-020'],
      ['CREATE2', 'OP-031'],
      ['code size', 'OP-041 no code at 0x000000000000000000000000000000000000dead'],
      ['call to nobody', 'OP-041 no code at 0x000000000000000000000000000000000000dead'],
      ['EntryPoint', 'OP-054'],
      ['value', 'OP-061'],
      ['balance', 'OP-080'],
      ['foreign storage', 'STO-010'],
    ])('an account with the fault "%s" breaks %s', async (name, rule) => {
      expect(await fault(name)).toContainEqual(expect.stringContaining(rule))
    })

    test('the P-256 precompile may be called only where it exists', async () => {
      expect(await fault('P-256')).toEqual(hardfork ? [`OP-041 no code at ${toBeHex(0x100, 20)}`] : [])
    })

    test('too much gas and too long an operation are refused', async () => {
      expect(await fault('much gas', { verificationGasLimit: 900_000n })).toEqual([
        'MAX_VERIFICATION_GAS limit too high',
        'MAX_VERIFICATION_GAS too much used',
      ])
      expect(await fault('none', { callData: `0x${'01'.repeat(8192)}` })).toEqual(['LIM-010 operation too long'])
    })

    test('a factory may use CREATE2 only once', async () => {
      const twins = await deploySubject(anvil.signer, 'TwinFactory')
      const factoryData = id('createAccount()').slice(0, 10)
      const sender = parseAddress(`0x${(await node.call({ to: twins, data: factoryData })).slice(26)}`)
      await fund(sender)
      expect(await check({ sender, factory: twins, factoryData, verificationGasLimit: 3_000_000n })).toContain(
        'OP-031 CREATE2 of more than the account',
      )
    })

    test('our account breaks the storage rule when its owner is an ERC-1271 key with state', async () => {
      const signer = keyFromPrivateKey(Wallet.createRandom().privateKey)
      const stateful = await deploySubject(anvil.signer, 'StatefulKey', signer.id)
      const operation = await firstOperationOf(contractKey(stateful, signer.sign))
      expect(await check(operation)).toEqual([`STO-010 storage of ${stateful.toLowerCase()}`])
    })

    test('an operation that the EntryPoint refuses is not passed as clean', async () => {
      installAuthenticator()
      const operation = await firstOperationOf(passkeyKey(await createPasskey('Test'), { precompile: !hardfork }))
      await expect(check({ ...operation, callGasLimit: 1n })).rejects.toThrow('AA24')
    })
  })
})
