import { computed, type ReadonlySignal } from '@preact/signals-core'
import type { Network } from '../chain/index.ts'
import type { Connection, RequestHandler, Site } from '../provider/index.ts'
import { Accounts } from './accounts.ts'
import { Approvals } from './approvals.ts'
import { AssetBook } from './assets/AssetBook.ts'
import { type Commands, createCommands } from './commands/all.ts'
import { lockTopic } from './commands/entry.ts'
import { serveConnection } from './connection.ts'
import type { Context } from './context.ts'
import { History } from './history/History.ts'
import { KnownKeys } from './knownKeys.ts'
import { Limits } from './limits.ts'
import { Factories } from './networkSetup/Factories.ts'
import { Networks } from './networks.ts'
import { Forecasts } from './operations/forecasts.ts'
import { Outbox } from './operations/outbox.ts'
import { Permissions } from './permissions.ts'
import { Lookout } from './recovery/lookout.ts'
import { watchForFallbacks } from './sharing/fallBack.ts'
import { accountableOrigin } from './sites.ts'
import { readState, type WalletState } from './state.ts'
import { activityFormat } from './storage/activity.ts'
import { assetsFormat } from './storage/assets.ts'
import { whileWalletExists } from './storage/erase.ts'
import { factoriesFormat } from './storage/factories.ts'
import { profileFormat } from './storage/profile.ts'
import { openCache, openRecord } from './storage/record.ts'
import { sessionsFormat } from './storage/sessions.ts'
import { erasedTopic, type Store } from './storage/store.ts'
import { Keyring, type SessionStore } from './vault/keyring.ts'
import { vaultFormat } from './vault/vault.ts'

export interface EngineOptions {
  store: Store
  /** Without one, the wallet locks when its engine stops. */
  sessionStore?: SessionStore
  networks: readonly [Network, ...Network[]]
  /** The user's own host, which is believed about the dapps that it relays for. */
  hostUrl?: string
}

/** The engine as screens use it, in the same page or across a port. */
export interface WalletHandle {
  state: ReadonlySignal<WalletState>
  commands: Commands
}

export interface Engine extends WalletHandle {
  /** The shell vouches for `connection.site`. It must show the wallet whenever `state` lists an approval. */
  connect(connection: Connection): RequestHandler
}

/** @throws If what is stored is damaged or from a newer release. */
export async function startEngine({ sessionStore, ...options }: EngineOptions): Promise<Engine> {
  const store: Store = whileWalletExists(options.store, () => profile)
  const [vault, profile, activity, sessions, assets] = await Promise.all([
    openRecord(store, vaultFormat),
    openRecord(store, profileFormat),
    openRecord(store, activityFormat),
    openRecord(store, sessionsFormat),
    openRecord(store, assetsFormat),
  ])
  const keyring = new Keyring({ vault, sessionStore, autoLockMinutes: () => profile.current.value.autoLockMinutes })
  const networks = new Networks({ configured: options.networks, profile })
  const accounts = new Accounts(profile)
  const keys = new KnownKeys(profile)
  const factories = new Factories(await openCache(store, factoriesFormat))
  const lookout = new Lookout({ profile, networks, factories, accounts, keys })
  const outbox = new Outbox({
    activity,
    networks,
    onMove({ account, chainId }) {
      const record = accounts.find(account)
      if (record) lookout.check(record, networks.get(chainId)).catch(() => {})
    },
  })
  const originOf = (site: Site): string => accountableOrigin(site, options.hostUrl)
  const context: Context = {
    store,
    profile,
    activity,
    sessions,
    keyring,
    networks,
    factories,
    accounts,
    assets: new AssetBook({ record: assets, networks }),
    history: new History(() => context),
    keys,
    lookout,
    permissions: new Permissions({ profile, networks }),
    approvals: new Approvals(originOf),
    outbox,
    forecasts: new Forecasts({ accounts, networks, outbox }),
    limits: new Limits(originOf),
  }

  store.subscribe(async (topic) => {
    if (topic === erasedTopic) {
      context.approvals.rejectAll()
      lookout.forget()
      context.assets.forget()
    }
    if (topic === lockTopic || topic === erasedTopic) await keyring.lock()
  })
  await keyring.resume()
  void outbox.checkAll()
  watchForFallbacks(context)
  return {
    state: computed(() => readState(context)),
    commands: createCommands(context),
    connect: (connection) => serveConnection(context, connection),
  }
}
