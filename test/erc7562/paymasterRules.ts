// ERC-7562's rules that depend on a paymaster's stake. Our factory has none.
import { AbiCoder, keccak256 } from 'ethers'
import { defineFromSignatures } from '../../sdk/chain/contract.ts'
import type { Address } from '../../sdk/chain/index.ts'
import { entryPoints, type Operation, type Route } from '../../sdk/userop/index.ts'
import type { Step, ValidationTrace } from './traceValidation.ts'

export interface PaymasterAccess {
  contract: string
  slot: bigint
  writes: boolean
}

/** The standard leaves the least stake to each chain, and suggests about 1,000 dollars. */
const minStake = 10n ** 18n
const minUnstakeDelaySeconds = 86_400
const maxContextSize = 2048
const stakeManager = defineFromSignatures([
  'function getDepositInfo(address) view returns (uint256 deposit, bool staked, uint256 stake, uint32 delay, uint48 at)',
])

export async function paymasterRules(
  { node, version }: Pick<Route, 'node' | 'version'>,
  { paymaster, sender, factory }: Operation,
  { root, steps }: ValidationTrace,
  accesses: PaymasterAccess[],
): Promise<string[]> {
  if (!paymaster) return []
  const [, locked, stake, delay] = await stakeManager.read(node, entryPoints[version], 'getDepositInfo', [paymaster])
  const isStaked = locked && stake >= minStake && delay >= minUnstakeDelaySeconds
  const [isSenders, isPaymasters] = [associatedWith(sender, steps), associatedWith(paymaster, steps)]

  const broken = accesses.flatMap(({ contract, slot, writes }) => {
    if (contract === paymaster.toLowerCase()) return isStaked ? [] : 'STO-031 own storage without a stake'
    if (isSenders(slot) && !factory) return []
    if (isPaymasters(slot)) return isStaked ? [] : 'STO-032 associated storage without a stake'
    if (!writes) return isStaked ? [] : 'STO-033 reading storage without a stake'
    return isSenders(slot) ? "STO-022 a new account's associated storage" : `STO-033 writing storage of ${contract}`
  })

  const answer = root.calls?.find(({ to }) => to === paymaster.toLowerCase())?.output ?? '0x'
  const contextSize = AbiCoder.defaultAbiCoder().decode(['bytes', 'uint256'], answer)[0].length / 2 - 1
  if (contextSize > 0 && !isStaked) broken.push('EREP-050 a context without a stake')
  if (contextSize > maxContextSize) broken.push('LIM-020 context too long')
  return broken
}

/** A slot is an address's if it is the address, or up to 128 past the hash of something that begins with it. */
function associatedWith(address: Address, steps: Step[]): (slot: bigint) => boolean {
  const word = address.slice(2).toLowerCase().padStart(64, '0')
  const bases = steps.flatMap(({ op, stack = [], memory = [] }) => {
    if (op !== 'KECCAK256' && op !== 'SHA3') return []
    const [size, offset] = stack.slice(-2).map((value) => Number(value) * 2) as [number, number]
    const hashed = memory
      .join('')
      .replaceAll('0x', '')
      .slice(offset, offset + size)
    return hashed.startsWith(word) ? BigInt(keccak256(`0x${hashed}`)) : []
  })
  return (slot) => slot === BigInt(address) || bases.some((base) => slot >= base && slot <= base + 128n)
}
