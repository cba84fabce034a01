// The fault run. docs/architecture.md says how to make it long.
import { setTimeout as sleep } from 'node:timers/promises'
import { inspect } from 'node:util'
import { dataSlice, getAddress, id } from 'ethers'
import * as v from 'valibot'
import { expect, onTestFinished, test } from 'vitest'
import { createNodeClient } from '../../sdk/chain/index.ts'
import { startTestDevnet } from '../devnet.ts'
import { seededDice } from './dice.ts'
import { startFaultyProxy } from './faultyProxy.ts'
import { newTally } from './tally.ts'
import { User } from './User.ts'

const { SPAREKEY_FAULT_OPERATIONS = '36', SPAREKEY_FAULT_SEED: seed = '1' } = process.env
const count = Number(SPAREKEY_FAULT_OPERATIONS)
if (!Number.isInteger(count) || count < 36) {
  throw new Error(`SPAREKEY_FAULT_OPERATIONS must be a whole number from 36, not "${SPAREKEY_FAULT_OPERATIONS}".`)
}
const userCount = Math.min(16, Math.floor(count / 9))
/** Between two upheavals, on average. Each costs a start of Alto. */
const upheavalGap = Math.min(100, Math.floor(count / 3))
/** Longer than the wallet's longest pause before it sends again. */
const stuckAfterMs = 150_000

function planPayments() {
  const dice = seededDice(seed, 'payments')
  return Array.from({ length: count }, (_, place) => ({
    to: getAddress(dataSlice(id(`${seed} ${place}`), 12)),
    isRejected: dice(7) === 0,
    kill: [
      { from: 'request', steps: dice(30) },
      { from: 'approval', steps: dice(8) },
      { from: 'approval', steps: dice(30) },
    ][dice(count < 100 ? 9 : 18)],
  }))
}

/** What is wrong with a payment that landed `times`, and that the wallet lists in `states`. */
function judge({ isRejected, answer }, times, states) {
  if (times > 1) return 'landed more than once'
  if (isRejected && times > 0) return 'landed, though it was rejected'
  if (answer.isConfirmed !== (times === 1)) return 'the dapp was told otherwise'
  if (states.filter((state) => state === 'confirmed').length !== times) return 'the wallet lists it otherwise'
}

test(
  `under faults, each of ${count} operations lands once or is reported failed (seed ${seed})`,
  async () => {
    const startedAt = Date.now()
    const devnet = await startTestDevnet()
    onTestFinished(() => devnet.stop())
    const node = createNodeClient(devnet.nodeUrl)
    const anvil = (method, ...params) => node.rpc(method, params, v.unknown())
    const timesLanded = async ({ to }) => Number(await node.getBalance(to))
    const tally = newTally()
    const proxy = await startFaultyProxy(seededDice(seed, 'proxy'), tally)
    const users = Array.from({ length: userCount }, () => new User({ network: devnet.network, proxy, tally }))
    onTestFinished(() => users.forEach((user) => void user.leave()))
    for (const user of users) await user.createWallet()

    const payments = planPayments()
    const waiting = [...payments]
    const answered = () => payments.filter(({ answer }) => answer)
    const report = (facts) => process.stdout.write(`${Math.round((Date.now() - startedAt) / 1000)} s: ${facts}\n`)

    async function until(isDone) {
      let [progress, progressAt] = [0, Date.now()]
      while (!(await isDone())) {
        if (answered().length > progress) [progress, progressAt] = [answered().length, Date.now()]
        if (Date.now() - progressAt > stuckAfterMs) {
          const stuck = users.map((user) => user.describe())
          throw new Error(`Stuck after ${progress} answers: ${inspect(stuck, { depth: 4 })}`)
        }
        await sleep(50)
      }
    }

    /** Takes back the blocks of a few payments that their dapps know as confirmed, and builds a longer chain. */
    async function reorganise(depth) {
      const fork = await anvil('evm_snapshot')
      const later = [...waiting]
      const confirmed = () => later.filter(({ answer }) => answer?.isConfirmed)
      await until(() => confirmed().length >= depth || answered().length === count)
      const undone = confirmed()
      const height = await node.blockNumber()
      // Alto would keep its executor's nonce and its receipts, which a reorg makes wrong.
      await devnet.stopBundler()
      await anvil('evm_revert', fork)
      if (count > 100) report(`a reorg of ${height - (await node.blockNumber())} blocks, from ${height}`)
      if ((await Promise.all(undone.map(timesLanded))).includes(0)) tally.reorgs++
      await anvil('anvil_mine', Number(height - (await node.blockNumber())) + 1)
    }

    async function causeUpheavals() {
      const dice = seededDice(seed, 'upheavals')
      for (let round = 0; (round + 1) * upheavalGap < count; round++) {
        const due = round * upheavalGap + dice(upheavalGap)
        await until(() => answered().length >= due)
        if (round % 2 === 0) await reorganise(1 + dice(userCount))
        await devnet.startBundler()
        tally.bundlerRestarts++
        if (count > 100) report(`${answered().length} answered`)
      }
      await until(() => answered().length === count)
    }

    async function keepPaying(user) {
      while (waiting.length > 0) await user.pay(waiting.shift())
      while (proxy.isFaulty) await user.idle()
    }

    proxy.isFaulty = true
    const calm = () => Object.assign(proxy, { isFaulty: false })
    await Promise.all([causeUpheavals().finally(calm), ...users.map(keepPaying)])
    await until(async () => (await Promise.all(users.map((user) => user.isSettled()))).every(Boolean))

    const lines = users.flatMap((user) => user.activity)
    const wrongs = []
    for (const payment of payments) {
      const outcomes = lines.filter(({ effects }) => effects[0].to === payment.to).map(({ outcome }) => outcome)
      const times = await timesLanded(payment)
      const wrong = judge(
        payment,
        times,
        outcomes.map(({ state }) => state),
      )
      if (wrong) wrongs.push({ wrong, times, ...payment, outcomes })
    }
    const confirmed = payments.filter(({ answer }) => answer.isConfirmed).length
    const rejected = payments.filter(({ isRejected }) => isRejected).length
    report(inspect({ seed, confirmed, rejected, failed: count - confirmed - rejected, faults: tally }))
    expect(wrongs).toEqual([])
    expect(
      Object.keys(tally).filter((kind) => tally[kind] === 0),
      'faults that never happened',
    ).toEqual([])
    // A wallet that failed everything would break no other rule.
    expect(confirmed).toBeGreaterThan((count - rejected) * 0.8)
  },
  300_000 + count * 5000,
)
