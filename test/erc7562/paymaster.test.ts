// Quotes signed in TypeScript, checked by the contract under the real EntryPoints, with the limits that the service gives.
import { Contract, parseEther, toBeHex, Wallet } from 'ethers'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { ownerIntent } from '../../sdk/account/index.ts'
import { createNodeClient } from '../../sdk/chain/index.ts'
import { keyFromPrivateKey } from '../../sdk/keys/index.ts'
import { entryPoints, getDeposit, getNonce, handleOpsCall, maxFee, signOperation } from '../../sdk/userop/index.ts'
import { isSparekeyPaymaster } from '../../sdk/userop/paymaster/isSparekeyPaymaster.ts'
import { decodeQuote, encodeQuote, paymasterGas, tokenCost } from '../../sdk/userop/paymaster/quoteData.ts'
import { testTokenAbi } from '../../services/devnet/contracts.generated.ts'
import { deployDevnet } from '../../services/devnet/deployDevnet.ts'
import { testAssets } from '../../services/devnet/testAssets.ts'
import { deployPaymaster } from '../../services/paymaster/chain/deployPaymaster.ts'
import { signQuote } from '../../services/paymaster/chain/signQuote.ts'
import { deployFromSource } from '../deployFromSource.ts'
import { startTestNode } from '../devnetNode.ts'
import { brokenRules } from './brokenRules.ts'

const rates = { six: 3000n * 10n ** 6n, eighteen: 10n ** 18n, old: 10n ** 7n, packed: 10n ** 18n }
const validUntil = 4_000_000_000

describe.each([
  { hardfork: undefined, versions: ['0.6', '0.7', '0.8'] },
  { hardfork: 'london', versions: ['0.6'] },
])('on hardfork $hardfork', ({ hardfork, versions }) => {
  const signer = Wallet.createRandom()
  const funding = { versions, deposit: parseEther('1'), stake: parseEther('1'), unstakeDelaySeconds: 86_400 }
  let chain, node, factory, staked, unstaked, tokens

  beforeAll(async () => {
    chain = await startTestNode({ hardfork })
    node = createNodeClient(chain.nodeUrl)
    factory = (await deployDevnet(chain.nodeUrl, hardfork)).contracts.factory
    const deploy = deployFromSource('paymaster/UsualToken.sol')
    const [six, eighteen] = [await deploy(chain.signer, 'UsualToken', 6), await deploy(chain.signer, 'UsualToken', 18)]
    tokens = { six, eighteen, old: testAssets.old, packed: testAssets.gold }
    staked = await deployPaymaster(chain.signer, { ...funding, signer: signer.address })
    const otherOwner = Wallet.createRandom(chain.signer.provider)
    await chain.signer.provider.send('anvil_setBalance', [otherOwner.address, toBeHex(parseEther('10'))])
    unstaked = await deployPaymaster(otherOwner, { ...funding, signer: signer.address, stake: 0n })
  })
  afterAll(() => chain.stop())

  /** An account with tokens and no ether. */
  async function newAccount(version, tokenName, paymaster = staked) {
    const key = keyFromPrivateKey(Wallet.createRandom().privateKey)
    const origin = { factory, firstOwner: key.id, index: 0n }
    const { sender } = ownerIntent(origin, [], '0x')
    const token = new Contract(tokens[tokenName], testTokenAbi, chain.signer)
    await (await token.mint(sender, 10n ** 20n)).wait()
    const route = { node, version, chainId: 31337, hardfork }

    async function operationOf(way, calls) {
      const { callData, creation } = ownerIntent(origin, calls, '0x')
      const gas = paymasterGas(way)
      const isNew = (await node.getCode(sender)) === '0x'
      const draft = {
        sender,
        nonce: await getNonce(node, version, sender),
        ...(isNew && creation),
        callData,
        callGasLimit: 100_000n,
        verificationGasLimit: (isNew ? 200_000n : 70_000n) + (version === '0.6' ? gas.verification : 0n),
        preVerificationGas: 50_000n,
        ...(version !== '0.6' && {
          paymasterVerificationGasLimit: gas.verification,
          paymasterPostOpGasLimit: gas.postOp,
        }),
        maxFeePerGas: 2n * 10n ** 9n,
        maxPriorityFeePerGas: 10n ** 9n,
        signature: '0x',
      }
      const price = { token: token.target, rate: rates[tokenName], overheadGas: gas.overhead }
      const terms = { way, validUntil, ...(way !== 'sponsored' && price) }
      const quoted = signQuote(signer.signingKey, draft, route, paymaster, terms)
      expect(decodeQuote(quoted.paymasterData)).toEqual(terms)
      return signOperation(route, quoted, key)
    }

    /** What the account paid in the token, and what the paymaster paid, at the same rate. */
    async function land(operation) {
      const read = async () => [await token.balanceOf(sender), await getDeposit(node, version, paymaster)]
      const before = await read()
      const call = handleOpsCall(operation, version)
      await (
        await chain.signer.sendTransaction({ to: entryPoints[version], data: call.data, gasLimit: 2_000_000 })
      ).wait()
      const after = await read()
      return { paid: before[0] - after[0], cost: tokenCost(before[1] - after[1], rates[tokenName]) }
    }

    const approve = (amount) => ({
      to: token.target,
      value: 0n,
      data: token.interface.encodeFunctionData('approve', [paymaster, amount]),
    })
    const broken = async (operation) => (await brokenRules(route, operation)).broken.map((rule) => rule.split(' ')[0])
    return { operationOf, land, approve, broken, token, sender }
  }

  test('the contract is recognised by its code, and deploying it again sends nothing', async () => {
    expect(await isSparekeyPaymaster(node, staked)).toBe(true)
    expect(await isSparekeyPaymaster(node, factory)).toBe(false)
    const height = await node.blockNumber()
    expect(await deployPaymaster(chain.signer, { ...funding, signer: signer.address })).toBe(staked)
    expect(await node.blockNumber()).toBe(height)
  })

  describe.each(versions)('with EntryPoint v%s', (version) => {
    test.each(['six', 'eighteen', 'old'])(
      'paying after, before and nothing keep the rules with the token %s',
      async (name) => {
        const { operationOf, land, approve, broken } = await newAccount(version, name)

        for (const way of ['postpaid', 'prepaid', 'sponsored']) {
          const operation = await operationOf(way, way === 'postpaid' ? [approve(10n ** 19n)] : [])
          expect(await broken(operation)).toEqual([])
          const { paid, cost } = await land(operation)
          if (way === 'sponsored') {
            expect(paid).toBe(0n)
          } else {
            expect(paid).toBeLessThanOrEqual(tokenCost(maxFee(operation, version), rates[name]))
            expect(Number(paid) / Number(cost)).toBeGreaterThan(0.93)
            expect(Number(paid) / Number(cost)).toBeLessThan(1.15)
          }
        }
      },
    )

    test("a token that packs its slots, as Solady's does, keeps the rules only when it pays after", async () => {
      const { operationOf, land, approve, broken } = await newAccount(version, 'packed')
      const first = await operationOf('postpaid', [approve(10n ** 19n)])
      expect(await broken(first)).toEqual([])
      await land(first)
      expect(await broken(await operationOf('prepaid', []))).toEqual(['STO-033'])
    })

    test('without a stake it breaks the rules', async () => {
      const { operationOf, land, approve, broken } = await newAccount(version, 'old', unstaked)
      const first = await operationOf('sponsored', [approve(10n ** 19n)])
      expect(await broken(first)).toEqual(['STO-031'])
      await land(first)
      expect(await broken(await operationOf('prepaid', []))).toEqual(['STO-031', 'STO-032', 'EREP-050'])
    })
  })
})

test('data that the contract would call malformed does not decode', () => {
  const good = encodeQuote({ way: 'sponsored', validUntil })
  const never = encodeQuote({ way: 'sponsored', validUntil: 0 })
  for (const data of ['0x', `${good}00`, good.slice(0, -2), `0x01${good.slice(4)}`, `0x03${good.slice(4)}`, never]) {
    expect(decodeQuote(data)).toBeUndefined()
  }
})
