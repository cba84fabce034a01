import type { Hex } from '../../sdk/chain/index.ts'
import { verifyBls } from '../../sdk/keys/bls/index.ts'
import { type BlsSignature, digestOf, readBlsSignature } from '../../sdk/keys/index.ts'
import { getNonce, hashOperation, type Operation, toSignable } from '../../sdk/userop/index.ts'
import { Turns } from '../../sdk/userop/Turns.ts'
import { badInput, codes, Fault } from '../rpc/faults.ts'
import { bundleCall, type Failure, findFailure } from './bundleCall.ts'
import { checkParties, quoteLapsesSoon } from './checkParties.ts'
import type { Context, Version } from './context.ts'
import { checkGasLimits, leastPreVerificationGas } from './estimate.ts'
import { bundleGasLimit, verificationGas } from './gas.ts'
import type { Entry } from './openPool.ts'
import { offersAtLeast, readMarket, transactionFees } from './prices.ts'
import { readGasRoom } from './readGasRoom.ts'

const turns = new Turns()

/**
 * Checks an operation, and resolves with its hash once it is on the disk. Sending it again changes nothing.
 * @throws {Fault}
 */
export async function admit(context: Context, version: Version, operation: Operation): Promise<Hex> {
  const { node, chainId, pool } = context
  const hash = hashOperation(operation, { version, chainId })
  checkGasLimits(operation)
  const { publicKey, proof } = readBlsSignature(operation.signature) as BlsSignature
  if (!verifyBls(publicKey, digestOf(toSignable(operation, { version, chainId })), proof)) {
    throw new Fault(
      codes.wrongSignature,
      "userOperation.signature is not its key's signature of this operation. (AA24)",
    )
  }

  const isKnown = (): boolean => !!pool.get(hash) && pool.get(hash)?.outcome?.status !== 'dropped'
  if (isKnown()) return hash
  findPlace(context, version, operation)
  await checkParties(context, operation)
  const block = await node.getBlock()
  if (quoteLapsesSoon(operation, block.timestamp)) {
    throw new Fault(codes.expiresSoon, 'userOperation.paymasterData has a quote that expires within a minute.')
  }
  await checkPay(context, version, operation)
  await simulate(context, version, operation)

  return turns.run(`admit ${context.key.id}`, 1, async () => {
    if (isKnown()) return hash
    // Asked again, as others were admitted meanwhile.
    const replaced = findPlace(context, version, operation)
    await pool.save({ hash, entryPoint: version, operation, acceptedAt: Date.now(), acceptedAtBlock: block.number })
    if (replaced && !pool.get(replaced.hash)?.outcome) {
      await pool.save({ ...replaced, outcome: { status: 'dropped', reason: `Replaced by ${hash}` } })
    }
    return hash
  })
}

/** @returns The operation that this one would replace. */
function findPlace({ pool, rules }: Context, version: Version, operation: Operation): Entry | undefined {
  const own = pool.all().filter((entry) => entry.operation.sender === operation.sender)
  if (own.some(({ senderBarredUntil = 0 }) => senderBarredUntil > Date.now())) {
    throw new Fault(
      codes.rejectedByEntryPoint,
      'userOperation.sender made a bundle revert within the last hour. Use another bundler.',
    )
  }
  const waiting = own.filter(({ outcome }) => !outcome)
  const rival = waiting.findLast((entry) => entry.entryPoint === version && entry.operation.nonce === operation.nonce)
  if (rival) {
    const raised = (price: bigint): bigint => (price * 11n + 9n) / 10n
    const maxFeePerGas = raised(rival.operation.maxFeePerGas)
    const maxPriorityFeePerGas = raised(rival.operation.maxPriorityFeePerGas)
    if (offersAtLeast(operation, { maxFeePerGas, maxPriorityFeePerGas })) return rival
    throw badInput(
      `userOperation.nonce is taken: a replacement must have a maxFeePerGas of ${maxFeePerGas} and a maxPriorityFeePerGas of ${maxPriorityFeePerGas}, or more`,
    )
  }
  if (waiting.length >= rules.maxPerSender) {
    throw badInput(`userOperation.sender has the maximum number of queued operations, ${rules.maxPerSender}`)
  }
  if (pool.waiting().length >= rules.maxPool) {
    throw new Fault(codes.limited, `The pool is full, with ${rules.maxPool} operations. Try again later.`)
  }
  return undefined
}

async function checkPay(context: Context, version: Version, operation: Operation): Promise<void> {
  const { node, key } = context
  const [market, balance, gasRoom] = await Promise.all([readMarket(node), node.getBalance(key.id), readGasRoom(node)])
  if (bundleGasLimit([operation]) > gasRoom) {
    throw badInput('userOperation.callGasLimit and the other gas limits need more gas than a block of this chain has')
  }
  const fees = transactionFees(market)
  const { execution, data } = await leastPreVerificationGas(context, version, operation, market)
  const least = { ...fees, verificationGasLimit: verificationGas(operation), preVerificationGas: execution + data }
  for (const name of Object.keys(least) as (keyof typeof least)[]) {
    if (operation[name] < least[name]) throw badInput(`userOperation.${name} must be at least ${least[name]}`)
  }
  if (balance < bundleGasLimit([operation]) * fees.maxFeePerGas) {
    throw new Fault(codes.internal, 'The aggregator has too little funds to send this. Use another bundler.')
  }
}

/** Behind those of the sender's waiting operations whose nonces lead up to its own. */
async function simulate(context: Context, version: Version, operation: Operation): Promise<void> {
  const { sender, nonce } = operation
  const readNext = (): Promise<bigint> => getNonce(context.node, version, sender, nonce >> 64n)
  const next = await readNext()
  const earlier = context.pool
    .waiting()
    .filter((entry) => entry.entryPoint === version)
    .map((entry) => entry.operation)
    .filter((other) => other.sender === sender && other.nonce >= next && other.nonce < nonce)
  const operations = [...earlier.sort((a, b) => Number(a.nonce - b.nonce)), operation]
  const failure = await findFailure(context, await bundleCall(context, version, operations), bundleGasLimit(operations))
  if (!failure) return
  // One of the earlier ones may have landed meanwhile.
  if (earlier.length > 0 && (await readNext()) > next) return simulate(context, version, operation)
  throw refusalFor(failure, operation)
}

function refusalFor({ reason, inner }: Failure, { paymaster }: Operation): Fault {
  const data = inner && { revertData: inner }
  if (reason.startsWith('AA24')) {
    return new Fault(codes.wrongSignature, "userOperation.signature is not by the account's owner. (AA24)")
  }
  if (!reason.startsWith('AA3')) return new Fault(codes.rejectedByEntryPoint, reason, data)
  const code = reason.startsWith('AA31') ? codes.paymasterDepositLow : codes.rejectedByPaymaster
  return new Fault(code, reason, { ...data, paymaster })
}
