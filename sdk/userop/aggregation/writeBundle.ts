// The grammar of docs/bls/encoding.md: the counterpart of contracts/bls/BundleReader.sol.
import { concat, dataLength, getAddress, toBeHex } from 'ethers'
import { defineFromSignatures } from '../../chain/contract.ts'
import { type Address, type Hex, isSameAddress } from '../../chain/index.ts'
import { readBlsSignature } from '../../keys/index.ts'
import type { Operation } from '../operation.ts'
import type { Call } from '../smartAccount.ts'
import type { Bundle } from './bundle.ts'
import type { Spelling } from './spelling.ts'
import { saltBits, shareTerms, type Terms } from './terms.ts'

const format = 1
const bundleFlags = { onV08: 1, beneficiary: 2 }
const flags = { nonceKey: 1, factory: 2, paymaster: 4, otherSignature: 8 }
const forms = { raw: 0, batch: 1, call: 2, ether: 3, token: 4 }

/** `decodeCall` knows only the exact standard encoding, which is what the contract writes back. */
const known = defineFromSignatures([
  'function execute(address to, uint256 value, bytes data)',
  'function executeBatch((address to, uint256 value, bytes data)[] calls)',
  'function transfer(address to, uint256 amount)',
])

type Formed = { form: number; parts: string[] }

export function writeBundle({ version, operations, proof, beneficiary, from }: Bundle, spelling: Spelling): Hex {
  const isToSender = from !== undefined && isSameAddress(from, beneficiary)
  const first = (format << 2) | (version === '0.8' ? bundleFlags.onV08 : 0) | (isToSender ? 0 : bundleFlags.beneficiary)
  return concat([
    toBeHex(first, 1),
    isToSender ? '0x' : getAddress(beneficiary),
    proof,
    writeOperations(operations, spelling),
  ]) as Hex
}

/** The two tables, and the operations that refer to them. */
export function writeOperations(operations: readonly Operation[], spelling: Spelling): string {
  const { count, number, amount } = spelling
  const { terms, places } = shareTerms(operations)
  const contracts = new Map<string, number>()

  const address = (value: string): string => spelling.address(getAddress(value) as Address)
  const bytes = (data: Hex = '0x'): string => concat([count(dataLength(data)), data])
  const list = (items: string[][]): string => concat([count(items.length), ...items.flat()])

  function placeOf(contract: Address): number {
    const name = contract.toLowerCase()
    if (!contracts.has(name)) contracts.set(name, contracts.size)
    return contracts.get(name) as number
  }

  function call({ to, value, data }: Call): Formed {
    if (data === '0x') return { form: forms.ether, parts: [address(to), amount(value)] }
    const transfer = value === 0n && known.decodeCall('transfer', data)
    if (transfer) return { form: forms.token + placeOf(to), parts: [address(transfer[0]), amount(transfer[1])] }
    return { form: forms.call, parts: [count(placeOf(to)), amount(value), bytes(data)] }
  }

  function callData(data: Hex): Formed {
    const single = known.decodeCall('execute', data)
    if (single) return call({ to: single[0], value: single[1], data: single[2] })
    const [batch] = known.decodeCall('executeBatch', data) ?? []
    if (!batch) return { form: forms.raw, parts: [bytes(data)] }
    return { form: forms.batch, parts: [list(batch.map(call).map(({ form, parts }) => [count(form), ...parts]))] }
  }

  function gas(operation: Operation, place: number): string[] {
    const least = terms[place] as Terms
    const verificationSalt = operation.verificationGasLimit - least.verificationGasLimit
    const callSalt = operation.callGasLimit - least.callGasLimit
    const choice = (((BigInt(place) << saltBits) | verificationSalt) << saltBits) | callSalt
    return [count(Number(choice >> 16n)), toBeHex(choice & 0xffffn, 2)]
  }

  function write(operation: Operation, place: number): string[] {
    const { sender, nonce, factory, paymaster, signature } = operation
    const { paymasterVerificationGasLimit = 0n, paymasterPostOpGasLimit = 0n } = operation
    const { form, parts } = callData(operation.callData)
    const nonceKey = nonce >> 64n
    const signed = readBlsSignature(signature)
    const publicKey = signed?.proof === '0x' ? signed.publicKey : undefined
    const head =
      (form << 4) |
      (nonceKey ? flags.nonceKey : 0) |
      (factory ? flags.factory : 0) |
      (paymaster ? flags.paymaster : 0) |
      (publicKey ? 0 : flags.otherSignature)
    const paymasterLimits = [amount(paymasterVerificationGasLimit), amount(paymasterPostOpGasLimit)]
    return [
      count(head),
      address(sender),
      ...(nonceKey ? [number(nonceKey)] : []),
      number(BigInt.asUintN(64, nonce)),
      ...gas(operation, place),
      ...(factory ? [count(placeOf(factory)), bytes(operation.factoryData)] : []),
      ...parts,
      ...(paymaster ? [count(placeOf(paymaster)), ...paymasterLimits, bytes(operation.paymasterData)] : []),
      publicKey ? spelling.key(publicKey) : bytes(signature),
    ]
  }

  // First, since writing them fills the table of contracts.
  const written = operations.map((operation, index) => write(operation, places[index] as number))
  const writtenTerms = terms.map((shared) => [
    number(shared.verificationGasLimit),
    number(shared.callGasLimit),
    amount(shared.preVerificationGas),
    amount(shared.maxPriorityFeePerGas),
    amount(shared.maxFeePerGas),
  ])
  return concat([list(writtenTerms), list([...contracts.keys()].map((contract) => [address(contract)])), list(written)])
}
