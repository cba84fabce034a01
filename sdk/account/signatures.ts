import { AbiCoder, concat } from 'ethers'
import { type Address, type Hex, isSameAddress, type NodeClient, zeroAddress } from '../chain/index.ts'
import type { Key, Signable } from '../keys/index.ts'
import { parseTypedData } from '../keys/typedData/parseTypedData.ts'
import { withDefaults } from '../keys/typedData/typedData.ts'
import { accountContract, creationOf } from './calls.ts'
import { checkMessage } from './checkMessage.ts'
import { type AccountOrigin, accountAddress } from './factory.ts'
import { type Message, nest, nestedSignature } from './nesting.ts'

/** An account's signature that lacks only its owner's. */
export interface PreparedSignature {
  chainId: number
  /** How often the account has changed its owner. The signature holds until it does so again. */
  epoch: number
  owner: Address
  /** What the owner's key must sign: the message, nested as in ERC-7739. */
  signable: Signable
  /** The account's signature: ERC-1271, and inside ERC-6492's wrapper while the account is not deployed. */
  complete(keySignature: Hex): Hex
}

const erc6492Suffix = `0x${'6492'.repeat(16)}`

/**
 * Signs a personal message or typed data as the account, on the node's chain.
 * @throws If `key` is not the owner, or as `prepareSignature` does.
 */
export async function signAsAccount(
  node: NodeClient,
  origin: AccountOrigin,
  key: Key,
  message: Signable,
): Promise<Hex> {
  const { owner, signable, complete } = await prepareSignature(node, origin, message)
  if (!isSameAddress(owner, key.id)) throw new Error(`The account's owner is ${owner}, not ${key.id}.`)
  return complete(await key.sign(signable))
}

/**
 * For an owner who signs later, or elsewhere.
 * @throws If the message is malformed or for another chain, or no signature would be valid now.
 */
export async function prepareSignature(
  node: NodeClient,
  origin: AccountOrigin,
  given: Signable,
): Promise<PreparedSignature> {
  const message: Message =
    given.type === 'message' ? given : { type: 'typedData', ...parseTypedData(withDefaults(given)) }
  const account = accountAddress(origin)
  const [chainId, { deployed, owner, epoch }] = await Promise.all([
    node.chainId().then(Number),
    readOwnership(node, origin),
  ])
  checkMessage(message, { account, chainId })
  return {
    chainId,
    epoch,
    owner,
    signable: nest(message, { account, chainId, epoch }),
    complete(keySignature) {
      const signature = nestedSignature(message, keySignature)
      return deployed ? signature : withCreation(origin, signature)
    },
  }
}

async function readOwnership(
  node: NodeClient,
  origin: AccountOrigin,
): Promise<{ deployed: boolean; owner: Address; epoch: number }> {
  const account = accountAddress(origin)
  if ((await node.getCode(account)) === '0x') {
    if ((await node.getCode(origin.factory)) !== '0x') return { deployed: false, owner: origin.firstOwner, epoch: 0 }
    throw new Error(
      `Sparekey's contracts are not on this network, so nobody could check a signature. Set it up first, in the wallet or with "sparekey deploy".`,
    )
  }
  const [owner, epoch, [starter]] = await Promise.all([
    accountContract.read(node, account, 'owner', []),
    accountContract.read(node, account, 'epoch', []),
    accountContract.read(node, account, 'recovery', []),
  ])
  if (starter !== zeroAddress) throw new Error('A recovery is running, so no signature of the account is valid.')
  return { deployed: true, owner, epoch }
}

function withCreation(origin: AccountOrigin, signature: Hex): Hex {
  const { factory, factoryData } = creationOf(origin)
  const wrapped = AbiCoder.defaultAbiCoder().encode(['address', 'bytes', 'bytes'], [factory, factoryData, signature])
  return concat([wrapped, erc6492Suffix]) as Hex
}
