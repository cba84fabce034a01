// A session key that may log time and nothing else, asked for by ERC-7715.

import { createStore, del, get, set } from 'idb-keyval'
import { readSessionGrant, type SessionGrant } from 'sparekey/account'
import { logTimeCall, timeClausesAddress } from 'sparekey/as2'
import { type Address, type Hex, toQuantity } from 'sparekey/chain'
import type { Wallet } from 'sparekey/client'
import { type Key, keyFromPrivateKey } from 'sparekey/keys'
import type { Dapp, Report } from '../page/dapp.ts'
import { refuseNewer } from '../page/refuseNewer.ts'
import { confirmedSends } from '../wallets/send.ts'
import { noRequest } from './clauseSecrets.ts'

export interface LoggingKey {
  key: Key
  /** Absent if the key was never granted, or no longer is. */
  grant?: SessionGrant
  wasGranted: boolean
}

interface Kept {
  version: 1
  secret: Hex
  wasGranted: boolean
}

const lifeSeconds = 30 * 86_400
/** EIP-1193's and JSON-RPC's. */
const unknownMethodCodes = [4200, -32601]
const permissionType = 'sparekey-function-call'
const logTimeSelector = logTimeCall(noRequest, { start: 0, end: 0, source: 'any' }).data.slice(0, 10)
/** Any script of this origin can read it, which is why the grant is so narrow. */
const store = createStore('notary-sessions', 'kept')
const nameOf = ({ network }: Dapp, account: Address): string => `${network.chainId} ${account}`

export async function canGrantLogging({ provider }: Wallet, { network }: Dapp): Promise<boolean> {
  const supported = await provider.request({ method: 'wallet_getSupportedExecutionPermissions' }).catch(() => {})
  const chainIds: unknown = Object(supported)[permissionType]?.chainIds
  return Array.isArray(chainIds) && chainIds.map(Number).includes(network.chainId)
}

/** The key that this browser keeps for `account`, with its grant as the chain has it. */
export async function readLoggingKey(dapp: Dapp, account: Address): Promise<LoggingKey | undefined> {
  const kept = await readKept(dapp, account)
  if (!kept) return undefined
  const key = keyFromPrivateKey(kept.secret)
  const grant = await readSessionGrant(dapp.node, account, key.id, { now: Math.floor(Date.now() / 1000) })
  return { key, grant, wasGranted: kept.wasGranted }
}

export async function askForLoggingKey(dapp: Dapp, report: Report): Promise<void> {
  const { wallet, account } = await dapp.wallets.requireAccount()
  await refuseNewer(store, nameOf(dapp, account), 'key')
  // Always a new one, as the last may have been revoked for a leak. It is kept first, or a reload would lose it.
  const kept: Kept = { version: 1, secret: randomSecret(), wasGranted: false }
  await set(nameOf(dapp, account), kept, store).catch((cause) => {
    throw new Error('This browser does not let the page keep a key, so each entry needs your approval.', { cause })
  })

  const now = Math.max(Math.floor(Date.now() / 1000), Number((await dapp.node.getBlock()).timestamp))
  const data = { target: timeClausesAddress, selectors: [logTimeSelector], justification: 'To log your hours.' }
  const request = {
    chainId: toQuantity(BigInt(dapp.network.chainId)),
    from: account,
    to: keyFromPrivateKey(kept.secret).id,
    permission: { type: permissionType, isAdjustmentAllowed: true, data },
    rules: [{ type: 'expiry', data: { timestamp: now + lifeSeconds } }],
  }
  report(`Approve it in ${wallet.info.name}`)
  await wallet.provider.request({ method: 'wallet_requestExecutionPermissions', params: [request] })
  await set(nameOf(dapp, account), { ...kept, wasGranted: true }, store)
  confirmedSends.value++
}

/** Has the wallet revoke the key, and then forgets it. */
export async function endLoggingKey(dapp: Dapp, report: Report): Promise<void> {
  const { wallet, account } = await dapp.wallets.requireAccount()
  const { provider, info } = wallet
  await refuseNewer(store, nameOf(dapp, account), 'key')
  const kept = await readKept(dapp, account)
  const key = kept && keyFromPrivateKey(kept.secret).id
  const granted = await provider.request({ method: 'wallet_getGrantedExecutionPermissions' }).catch((error) => {
    // After any other failure the grant may well be this wallet's, and must not pass for ended.
    if (!unknownMethodCodes.includes(Object(error).code)) throw error
    return []
  })
  const permissionContext = (granted as { to: Address; context: Hex }[]).find(({ to }) => to === key)?.context
  if (permissionContext) {
    report(`Approve it in ${info.name}`)
    await provider.request({ method: 'wallet_revokeExecutionPermission', params: [{ permissionContext }] })
  }
  // Where another wallet made the grant, it stays on the chain, but nobody has its key any more.
  await del(nameOf(dapp, account), store)
  confirmedSends.value++
}

async function readKept(dapp: Dapp, account: Address): Promise<Kept | undefined> {
  const kept = await get<Kept>(nameOf(dapp, account), store).catch(() => undefined)
  return kept?.version === 1 ? kept : undefined
}

function randomSecret(): Hex {
  const bytes = crypto.getRandomValues(new Uint8Array(32))
  return `0x${Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('')}`
}
