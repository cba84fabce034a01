// No tracer enforces ERC-7562 here. In its place, validation may run only code that is known to obey it.
import { dataSlice } from 'ethers'
import { accountCode } from '../../sdk/account/factory.ts'
import { accountAddress, factoryAddress, factoryContract } from '../../sdk/account/index.ts'
import type { Hex } from '../../sdk/chain/index.ts'
import type { Operation } from '../../sdk/userop/index.ts'
import { decodeQuote } from '../../sdk/userop/paymaster/quoteData.ts'
import { badInput, codes, Fault } from '../rpc/faults.ts'
import type { Context } from './context.ts'

/** A quote that lapsed on the way to the block would revert the bundle. */
const quoteMarginSeconds = 60

/**
 * @returns The code that the sender will have, if it does not exist yet.
 * @throws {Fault} Unless the sender is a Sparekey account, and the paymaster a listed one.
 */
export async function checkParties({ node, rules, pool }: Context, operation: Operation): Promise<Hex | undefined> {
  const { sender, paymaster } = operation
  if (paymaster && !rules.paymasters.includes(paymaster)) {
    throw new Fault(codes.rejectedByPaymaster, 'userOperation.paymaster is not one that this aggregator takes.', {
      paymaster,
    })
  }
  if (operation.factory) return createdCode(operation)

  const creation = pool.waiting().find((entry) => entry.operation.sender === sender && entry.operation.factory)
  const code = await node.getCode(sender)
  if (code === '0x') {
    if (creation) return createdCode(creation.operation)
    throw new Fault(codes.rejectedByEntryPoint, 'AA20 account not deployed')
  }
  if (code.length > 42 && code === accountCode(factoryAddress, dataSlice(code, -20) as Hex)) return undefined
  throw badInput('userOperation.sender must be a Sparekey account')
}

function createdCode({ sender, factory, factoryData = '0x' }: Operation): Hex {
  if (factory !== factoryAddress) throw badInput(`userOperation.factory must be Sparekey's, ${factoryAddress}`)
  const [firstOwner, index = 0n] = factoryContract.decodeCall('createAccount', factoryData) ?? []
  if (!firstOwner || accountAddress({ factory, firstOwner, index }) !== sender) {
    throw badInput('userOperation.factoryData must be the createAccount call that creates the sender')
  }
  return accountCode(factory, firstOwner)
}

/** @param blockTime The latest block's, which is old on an idle chain. */
export function quoteLapsesSoon({ paymasterData }: Operation, blockTime: bigint): boolean {
  const validUntil = paymasterData && paymasterData !== '0x' ? decodeQuote(paymasterData)?.validUntil : undefined
  return !!validUntil && validUntil < Math.max(Number(blockTime), Date.now() / 1000) + quoteMarginSeconds
}
