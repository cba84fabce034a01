// A token fee as the token itself logs it. What a paymaster logs of its own charge is not relied on.
import { zeroPadValue } from 'ethers'
import { type Movement, movementsIn } from '../../assets/index.ts'
import type { Address, Log } from '../../chain/index.ts'
import { entryPointContract } from '../../userop/entryPoint.ts'
import type { Inclusion } from '../../userop/inclusion.ts'
import { entryPointVersion } from '../../userop/index.ts'

interface Parties {
  account: Address
  paymaster: Address
}

export interface TokenFee {
  token: Address
  amount: bigint
  /** The transfers that make it up. */
  logs: Log[]
}

type Move = Movement & { log: Log }

/**
 * What the paymaster took before the operation's calls and after them, less its refund.
 * @param quoted The token of a quote to pay after. Some paymasters have that sent to another address than their own.
 */
export function tokenFeeIn(
  bundleLogs: readonly Log[],
  inclusion: Inclusion,
  parties: Parties,
  quoted?: Address,
): TokenFee | undefined {
  const { account, paymaster } = parties
  const prepayment = prepaymentOf(bundleLogs, inclusion, parties)
  const last = inclusion.logs.flatMap(movesIn).findLast(({ from, to }) => from === account || to === account)
  const isRefund = last?.from === paymaster && last.address === prepayment?.address && last.amount <= prepayment.amount
  const isCharge = !prepayment && last?.from === account && (last.to === paymaster || last.address === quoted)
  const moves = [prepayment ?? [], last && (isRefund || isCharge) ? last : []].flat()
  const amount = moves.reduce((sum, move) => (move.from === account ? sum + move.amount : sum - move.amount), 0n)
  return moves[0] && { token: moves[0].address, amount, logs: moves.map(({ log }) => log) }
}

/** An operation's logs without those at their end that approve and collect its fee. */
export function withoutFeeLogs(logs: readonly Log[], { account, paymaster }: Parties, token?: Address): Log[] {
  const names = ({ topics }: Log, party: Address): boolean =>
    topics.some((topic) => topic === zeroPadValue(party, 32).toLowerCase())
  const isOfFee = (log: Log): boolean =>
    log.address === paymaster || (log.address === token && names(log, account) && names(log, paymaster))
  return logs.slice(0, logs.findLastIndex((log) => !isOfFee(log)) + 1)
}

/** A bundle's validations all come first, in the order of its operations. */
function prepaymentOf(bundleLogs: readonly Log[], { hash }: Inclusion, parties: Parties): Move | undefined {
  const { account, paymaster } = parties
  const isEvent = ({ address, topics }: Log, name: 'UserOperationEvent' | 'BeforeExecution'): boolean =>
    entryPointVersion(address) !== undefined && topics[0] === entryPointContract.eventTopic(name)
  const end = bundleLogs.findIndex((log) => isEvent(log, 'UserOperationEvent') && log.topics[1] === hash)
  const start = bundleLogs.slice(0, end).findLastIndex((log) => isEvent(log, 'BeforeExecution'))
  const validations = bundleLogs.slice(0, Math.max(start, 0))
  const pulls = validations
    .slice(validations.findLastIndex((log) => isEvent(log, 'UserOperationEvent')) + 1)
    .flatMap(movesIn)
    .filter(({ from, to }) => from === account && to === paymaster)
  const earlier = bundleLogs.slice(start + 1, end).filter((log) => {
    const event = isEvent(log, 'UserOperationEvent') && entryPointContract.decodeEvent('UserOperationEvent', log)
    return event && event.sender === account && event.paymaster === paymaster
  })
  return pulls[earlier.length]
}

function movesIn(log: Log): Move[] {
  return movementsIn(log).flatMap((move) => (move.standard === 'erc20' ? { ...move, log } : []))
}
