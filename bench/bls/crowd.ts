// Accounts that have been in use for a while, and the token transfers that they send.
import { getAddress, id, solidityPackedKeccak256, toBeHex } from 'ethers'
import * as v from 'valibot'
import { accountAddress, encodeCalls, factoryAddress, factoryContract } from '../../sdk/account/index.ts'
import { erc20 } from '../../sdk/assets/index.ts'
import type { Address } from '../../sdk/chain/index.ts'
import type { Key } from '../../sdk/keys/index.ts'
import { salted } from '../../sdk/userop/build.ts'
import { entryPoints, getNonce, type Operation, toSignable } from '../../sdk/userop/index.ts'
import { DEVNET_CHAIN_ID } from '../../services/devnet/startNode.ts'
import { type Arena, encodeCall } from '../gas/arena.ts'
import { compile } from '../gas/compile.ts'

export const version = '0.7'
export const preVerificationGas = 130_000n

export interface Payment {
  token: Address
  recipient: Address
  amount: bigint
  /** How many operations its sender has behind it. */
  nonce: number
  callGasLimit: bigint
  maxFeePerGas: bigint
}

/** In the EntryPoint's storage. */
const slots = { deposits: 0, nonces: 1 }

/** Payments in three tokens, each to another recipient. They are the same in every run. */
export async function planPayments(arena: Arena, count: number): Promise<Payment[]> {
  const { Token } = compile('Token.sol', ['Token'])
  const tokens = [arena.token, await arena.deploy(Token), await arena.deploy(Token)]
  const payments: Payment[] = []
  for (let place = 0; place < count; place++) {
    const draw = (name: string, below: bigint): bigint => BigInt(id(`${name} ${place}`)) % below
    const token = tokens[place % tokens.length] as Address
    const recipient = getAddress(id(`recipient ${place}`).slice(0, 42)) as Address
    const isFirstBalance = place % 4 === 3
    if (!isFirstBalance) await arena.send(token, encodeCall('mint(address,uint256)', recipient, 1))

    // One in ten is a whole balance or a converted price, with every decimal place used.
    const digits = place % 10 === 9 ? 21n : 1n + draw('digits', 6n)
    const least = 10n ** (digits - 1n)
    const amount = (least + draw('amount', 9n * least)) * 10n ** (digits === 21n ? 0n : 14n + draw('power', 4n))
    payments.push({
      token,
      recipient,
      amount,
      nonce: 1 + Number(draw('nonce', 200n)),
      // Harder than the aggregator's quotes, which give all transfers one limit.
      callGasLimit: isFirstBalance ? 120_000n : 100_000n,
      // The price moves once while the bundle fills.
      maxFeePerGas: place % 20 < 10 ? 2_400_000_000n : 2_600_000_000n,
    })
  }
  return payments
}

/** Makes the key's account and gives its signed payment, salted as the wallet does. */
export async function signPayment(arena: Arena, key: Key, payment: Payment): Promise<Operation> {
  const { node, send } = arena
  const { token, recipient, amount, callGasLimit, maxFeePerGas } = payment
  const sender = accountAddress({ factory: factoryAddress, firstOwner: key.id, index: 0n })
  await send(factoryAddress, factoryContract.encodeCall('createAccount', [key.id, 0n]))
  await send(token, encodeCall('mint(address,uint256)', sender, 10n ** 24n))
  await node.rpc('anvil_setBalance', [sender, toBeHex(10n ** 18n)], v.unknown())

  // What earlier operations leave behind: a nonce, and a refund too small to spare the next one its top-up.
  await setStorage(arena, entryPoints[version], slotOf(0, slotOf(sender, slots.nonces)), payment.nonce)
  await setStorage(arena, entryPoints[version], slotOf(sender, slots.deposits), 1)

  const operation = salted({
    sender,
    nonce: await getNonce(node, version, sender),
    callData: encodeCalls([{ to: token, value: 0n, data: erc20.encodeCall('transfer', [recipient, amount]) }]),
    callGasLimit,
    verificationGasLimit: 150_000n,
    preVerificationGas,
    maxFeePerGas,
    maxPriorityFeePerGas: 1_100_000_000n,
    signature: '0x',
  })
  if (operation.nonce !== BigInt(payment.nonce)) throw new Error('The EntryPoint has another storage layout.')
  return { ...operation, signature: await key.sign(toSignable(operation, { version, chainId: DEVNET_CHAIN_ID })) }
}

export async function setStorage({ node }: Arena, contract: Address, slot: string, value: number): Promise<void> {
  await node.rpc('anvil_setStorageAt', [contract, slot, toBeHex(value, 32)], v.unknown())
}

function slotOf(key: string | number, mapping: string | number): string {
  return solidityPackedKeccak256(['uint256', 'uint256'], [key, mapping])
}
