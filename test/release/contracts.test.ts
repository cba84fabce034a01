// A failure here means that a contract's bytecode has changed. Do not edit the pin: see docs/releases.md.
import { keccak256 } from 'ethers'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { accountAddress, factoryAddress, factoryContract } from '../../sdk/account/index.ts'
import { notaryAddresses } from '../../sdk/as2/addresses.generated.ts'
import { createNodeClient } from '../../sdk/chain/index.ts'
import { blsGatewayAddress, verifierAddresses } from '../../sdk/keys/index.ts'
import { aggregationAddresses } from '../../sdk/userop/index.ts'
import { sparekeyPaymasterCodeHash } from '../../sdk/userop/paymaster/codeHash.generated.ts'
import { deploySparekey } from '../../services/deploy/deploySparekey.ts'
import { deployPaymaster, paymasterAddress } from '../../services/paymaster/chain/deployPaymaster.ts'
import { startTestNode } from '../devnetNode.ts'

const account = {
  factory: '0x37334a1084a0a20c9a04DA97A343f5792187e692',
  implementation: '0x777F7440e0749Dd48B043F203625a1444990DbD7',
}
const verifiers = {
  passkeyVerifier: '0x5CE4a699a689d6C0952752a59fF03cFEB6Abe8A2',
  thresholdVerifier: '0xDf7DD1B5c9adA9884dFD24B93770a38129B53d92',
}
const blsGateway = '0x9960B89931D35860bB008BC77cb4a601D031C4aB'
const aggregation = {
  addressRegistry: '0x1B00d109cae318d39163234F28bC7B405f25D560',
  expander: '0x5ac743D5f4d28e38d478605E742E16B954288aae',
  decompressor: '0x896F24554aedef6777Ed4bE88124B506FB055004',
}
const notary = {
  fileRegistry: '0x9D4b5AF7432D9332600B40D92e9f683fb71a6050',
  identities: '0x2B142021d952B8a89BcE29A0F08313f4703D9b09',
  authorities: '0xf62Cd5A78bB849DE344c2C192D71BDfF1b448fda',
  signatureRequests: '0xC1D842E5F3164dd0f8Fe4Dc74Cb53DC05f607AD1',
  certifiedMessages: '0x169374F4E0b5b5595f2ea909019Af1bC1f9Ac083',
  paymentClauses: '0x5c5C988A992512582E07241B45925B3FFDBDB8Ac',
  timeClauses: '0x6Ce77EF00Cb65F4079101212Fea0a37e8842E16D',
}
/** Of the devnet's first key, as the first owner and as the paymaster's signer. */
const sample = {
  key: '0xf39Fd6e51aad88F6F4ce6aB8827279cffFb92266',
  account: '0x767041e3FC5f2bF856ad555197BbfF4c2cC40c19',
  paymaster: '0x2CE886697Dd7ddAdd07e4AF45EE585CbDA315955',
}
const paymasterCodeHash = '0x3201bd21e3e4fcf2d6badea6761e4fa6d07689d037d4cd91541de4a0b09b62af'

let anvil
let node
let deployed
beforeAll(async () => {
  anvil = await startTestNode()
  node = createNodeClient(anvil.nodeUrl)
  deployed = await deploySparekey(anvil.signer)
})
afterAll(() => anvil.stop())

test('the shipped bytecode lands at the released addresses', async () => {
  expect(deployed).toEqual({ ...account, ...verifiers, blsGateway, ...aggregation, ...notary })
  for (const address of Object.values(deployed)) expect(await node.getCode(address)).not.toBe('0x')
})

test('the addresses that the SDK has written out are the released ones', () => {
  expect([factoryAddress, verifierAddresses, blsGatewayAddress, aggregationAddresses]).toEqual([
    account.factory,
    verifiers,
    blsGateway,
    aggregation,
  ])
  expect(Object.values(notaryAddresses)).toEqual(Object.values(notary))
})

test('an account has its released address, by the SDK and by the factory', async () => {
  expect(accountAddress({ factory: account.factory, firstOwner: sample.key, index: 0n })).toBe(sample.account)
  expect(await factoryContract.read(node, account.factory, 'getAddress', [sample.key, 0n])).toBe(sample.account)
})

test('a paymaster has its released address and code', async () => {
  const unfunded = { versions: [], deposit: 0n, stake: 0n, unstakeDelaySeconds: 0 }
  const address = await deployPaymaster(anvil.signer, { signer: sample.key, ...unfunded })
  expect([address, paymasterAddress(sample.key, sample.key)]).toEqual([sample.paymaster, sample.paymaster])
  expect(keccak256(await node.getCode(address))).toBe(paymasterCodeHash)
  expect(sparekeyPaymasterCodeHash).toBe(paymasterCodeHash)
})
