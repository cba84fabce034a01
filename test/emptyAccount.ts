import { Wallet } from 'ethers'
import { sparekeyAccount } from '../sdk/account/index.ts'
import { erc20 } from '../sdk/assets/index.ts'
import type { Address, Hex } from '../sdk/chain/index.ts'
import { keyFromPrivateKey } from '../sdk/keys/index.ts'
import {
  type AccountClient,
  type Call,
  createAccountClient,
  type EntryPointVersion,
  type Operation,
  type OperationReceipt,
  openRoute,
  type PaymentOptions,
  type Route,
  sendOperation,
  waitForOperation,
} from '../sdk/userop/index.ts'
import type { TestDevnet } from './devnet.ts'

export interface EmptyAccount {
  address: Address
  route: Route
  client: AccountClient
  /** One that costs nothing but gas. */
  call: Call
  /** Signs a prepared operation and lands it. */
  send(operation: Operation): Promise<OperationReceipt>
  tokens(token: Address): Promise<bigint>
}

/** An account that does not exist yet and has no ether, so that only a paymaster can pay for it. */
export async function emptyAccount(
  { network, factory }: TestDevnet,
  version: EntryPointVersion,
  paying: PaymentOptions,
): Promise<EmptyAccount> {
  const route = await openRoute(network, version)
  const key = keyFromPrivateKey(Wallet.createRandom().privateKey as Hex)
  const account = sparekeyAccount({ factory, firstOwner: key.id, index: 0n }, key)
  const client = createAccountClient(route, account, paying)
  return {
    address: account.address,
    route,
    client,
    call: { to: key.id, value: 0n, data: '0x01' },
    send: async (operation) => waitForOperation(route, await sendOperation(route, await client.sign(operation))),
    tokens: (token) => erc20.read(route.node, token, 'balanceOf', [account.address]),
  }
}
