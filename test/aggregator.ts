import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { hexlify, parseEther, randomBytes, Wallet } from 'ethers'
import { accountAddress, factoryAddress, sparekeyAccount } from '../sdk/account/index.ts'
import { type Address, createNodeClient, type Hex, toQuantity } from '../sdk/chain/index.ts'
import { type BlsKey, blsKey } from '../sdk/keys/bls/index.ts'
import { keyFromPrivateKey } from '../sdk/keys/index.ts'
import { draftOperation } from '../sdk/userop/build.ts'
import {
  type Call,
  createBundlerClient,
  type Operation,
  type OperationReceipt,
  type Route,
  type SmartAccount,
} from '../sdk/userop/index.ts'
import { type AggregatorOptions, startAggregator } from '../services/aggregator/startAggregator.ts'
import type { TestNode } from './devnetNode.ts'
import { freePort } from './freePorts.ts'

type Chain = Pick<TestNode, 'nodeUrl' | 'signer'>

export interface TestAggregator {
  /** For a network's `aggregatorUrl`. */
  url: string
  /** Its key's, which is its own. */
  address: Address
  /** On EntryPoint v0.7, with the aggregator as the bundler. */
  route: Route
  warnings: string[]
  /** Stops it and keeps its pool. */
  halt(): Promise<void>
  /** Brings it back at the same URL. */
  restart(changes?: Partial<AggregatorOptions>): Promise<void>
  stop(): Promise<void>
}

export type BlsAccount = SmartAccount & { key: BlsKey }

/** An aggregator on a chain with our contracts. Unless `maxAgeMs` is given, each operation leaves at once. */
export async function startTestAggregator(
  chain: Chain,
  given: Partial<AggregatorOptions> = {},
): Promise<TestAggregator> {
  const key = keyFromPrivateKey(Wallet.createRandom().privateKey as Hex)
  await setBalance(chain, key.id, parseEther('10'))
  const warnings: string[] = []
  const options: AggregatorOptions = {
    nodeUrl: chain.nodeUrl,
    key,
    folder: mkdtempSync(join(tmpdir(), 'sparekey-')),
    port: await freePort(),
    maxAgeMs: 0,
    clientLimit: 0,
    intervalMs: 50,
    warn: (sentence) => warnings.push(sentence),
    ...given,
  }
  const first = await startAggregator(options)
  let running: typeof first | undefined = first
  async function halt(): Promise<void> {
    await running?.stop()
    running = undefined
  }

  const { url, address, chainId } = first
  return {
    url,
    address,
    route: { node: createNodeClient(chain.nodeUrl), bundler: createBundlerClient(url), chainId, version: '0.7' },
    warnings,
    halt,
    async restart(changes) {
      await halt()
      running = await startAggregator({ ...options, ...changes })
    },
    async stop() {
      await halt()
      rmSync(options.folder, { recursive: true, force: true })
    },
  }
}

/** Accounts that hold an ether each, and are created by their first operations. */
export function fundedBlsAccounts(chain: Chain, count: number): Promise<BlsAccount[]> {
  return Promise.all(
    Array.from({ length: count }, async () => {
      const key = blsKey(`0x01${hexlify(randomBytes(31)).slice(2)}`)
      const origin = { factory: factoryAddress, firstOwner: key.id, index: 0n }
      await setBalance(chain, accountAddress(origin), parseEther('1'))
      return { ...sparekeyAccount(origin, key), key }
    }),
  )
}

/** Signed with the aggregator's quotes as they are, but for `changes`. Send it with `route.bundler.send`. */
export async function signedCalls(
  route: Route,
  account: SmartAccount,
  calls: readonly Call[],
  changes: Partial<Operation> = {},
): Promise<Operation> {
  const { address: sender, creation, stubSignature } = account
  const draft = await draftOperation(route, { sender, creation, stubSignature, callData: account.encodeCalls(calls) })
  const [fees, limits] = await Promise.all([
    route.bundler.getFees(),
    route.bundler.estimateGas({ ...draft, ...changes }, route.version),
  ])
  const operation = { ...draft, ...fees, ...limits, ...changes }
  return { ...operation, signature: await account.sign(operation, route) }
}

/** A signed transfer of the coin from each account. */
export function signedTransfers(
  route: Route,
  accounts: readonly SmartAccount[],
  to: Address,
  value = 1000n,
): Promise<Operation[]> {
  return Promise.all(accounts.map((account) => signedCalls(route, account, [{ to, value, data: '0x' }])))
}

export async function setBalance({ signer }: Chain, address: Address, wei: bigint): Promise<void> {
  await signer.provider.send('anvil_setBalance', [address, toQuantity(wei)])
}

/** Waits until the aggregator has a receipt for each. */
export async function receiptsOf({ bundler }: Route, hashes: readonly Hex[]): Promise<OperationReceipt[]> {
  const receipts: OperationReceipt[] = []
  for (const hash of hashes) {
    let receipt = await bundler.getReceipt(hash)
    for (; !receipt; receipt = await bundler.getReceipt(hash)) {
      if (!(await bundler.getOperation(hash))) throw new Error(`The aggregator has dropped ${hash}.`)
      await sleep(50)
    }
    receipts.push(receipt)
  }
  return receipts
}
