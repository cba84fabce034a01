import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { accountAddress, accountContract, factoryContract } from '../../../sdk/account/index.ts'
import type { Address, Hex } from '../../../sdk/chain/index.ts'
import { devnetKey } from '../../../services/devnet/devnetKeys.ts'
import { runWatch } from '../../../services/watch/runWatch.ts'
import type { TestDevnet } from '../../devnet.ts'
import { freePort } from '../../freePorts.ts'
import type { Files } from './main.ts'
import { until } from './until.ts'

/** The state of a watcher whose webhook is down, so that a message is still to be delivered. */
export async function freezeWatch({ nodeUrl, signer, factory }: TestDevnet): Promise<Files> {
  const owner = signer.address as Address
  const account = accountAddress({ factory, firstOwner: owner, index: 0n })
  const send = async (to: Address, data: Hex) => (await signer.sendTransaction({ to, data })).wait()
  await send(factory, factoryContract.encodeCall('createAccount', [owner, 0n]))

  const folder = mkdtempSync(join(tmpdir(), 'sparekey-'))
  const statePath = join(folder, 'watch.json')
  const stopping = new AbortController()
  let isReady = false
  const watching = runWatch({
    nodeUrl,
    addresses: [account],
    statePath,
    webhook: { url: `http://127.0.0.1:${await freePort()}` },
    intervalMs: 50,
    signal: stopping.signal,
    onReady() {
      isReady = true
    },
    onDelivered() {},
    warn() {},
  })
  await Promise.race([until(() => isReady), watching])
  await send(account, accountContract.encodeCall('setRecoverer', [devnetKey('faucet').address, 86_400, 0n]))
  await until(() => JSON.parse(readFileSync(statePath, 'utf8')).outbox.length > 0)
  stopping.abort()
  await watching
  const state = readFileSync(statePath, 'utf8')
  rmSync(folder, { recursive: true })
  return { 'watch.json': state }
}
