// Whoever knows a file's password may have written it, so its records get the checks that the wallet's own had.
import * as v from 'valibot'
import { accountAddress, factoryAddress } from '../../account/index.ts'
import type { Network } from '../../chain/index.ts'
import { keysFromPhrase } from '../../keys/index.ts'
import { imitatedBy, marked } from '../assets/imitation.ts'
import { autoLockChoices } from '../commands/entry.ts'
import { parseTypedUrls, parseUrl, typedUrlsOf } from '../networkSetup/endpoints.ts'
import { knownChains } from '../networkSetup/knownChains.ts'
import { currencySchema, isNameTaken, nameSchema } from '../networkSetup/labels.ts'
import { parseTypedPaymaster, typedPaymasterOf } from '../networkSetup/typedPaymaster.ts'
import { maxAdded } from '../networks.ts'
import type { StoredAssets } from '../storage/assets.ts'
import { type AccountRecord, type Profile, profileFormat } from '../storage/profile.ts'

/**
 * Mends what an honest file from another release or shell could hold, since refusing it would withhold the phrase.
 * @throws With what no wallet would have stored.
 */
export function vetProfile(profile: Profile, phrase: string | undefined, configured: readonly Network[]): Profile {
  const { accounts, networks, endpoints, autoLockMinutes } = profile
  if (accounts.length === 0) throw new Error('This backup holds no account.')
  if (networks.length > maxAdded) throw new Error(`This backup has more than ${maxAdded} added networks.`)
  for (const account of accounts) checkAddress(account)
  const keyAt = phrase === undefined ? undefined : keysFromPhrase(phrase)
  // Without such a key, the screens hold its account's address back.
  const keys = profile.keys.filter((key) => key.kind !== 'phrase' || keyAt?.(key.position).id === key.id)
  if (keys.length === 0) throw new Error('This backup has no key for its accounts.')
  // A service for a chain that is not there would come alive, unseen, when a site adds that chain.
  const isHeld = ({ chainId }: { chainId: number }): boolean =>
    [...configured, ...networks].some((network) => network.chainId === chainId)
  return {
    ...profile,
    keys,
    networks: networks.map((network) => vetNetwork(network, configured)),
    endpoints: endpoints.map((edit) => ({ ...edit, ...parseTypedUrls(typedUrlsOf(edit)) })),
    paymasters: profile.paymasters.filter(isHeld).map(({ chainId, settings }) => ({
      chainId,
      settings: settings && parseTypedPaymaster(typedPaymasterOf(settings)),
    })),
    aggregators: profile.aggregators
      .filter(isHeld)
      .map(({ chainId, url }) => ({ chainId, url: url && parseUrl(url, 'aggregator') })),
    autoLockMinutes: autoLockChoices.includes(autoLockMinutes)
      ? autoLockMinutes
      : profileFormat.initial.autoLockMinutes,
  }
}

/** Marks each imported asset that looks like its network's coin or a default token. */
export function vetAssets(assets: StoredAssets, networks: readonly Network[]): StoredAssets {
  const imported = assets.imported.map((asset) => {
    const network = [...networks, ...knownChains].find(({ chainId }) => chainId === asset.chainId)
    const imitates = asset.imitates ?? (network && imitatedBy(asset, network.currency, network.tokens ?? []))
    return marked({ ...asset, imitates })
  })
  return { ...assets, imported }
}

/** The address is shown as one to fund, and only our factory gives it to the owner. */
function checkAddress(account: AccountRecord): void {
  const { address, factory, index } = account
  if (factory !== factoryAddress) {
    throw new Error(`In this backup, ${address} comes from a factory that this release does not know.`)
  }
  if (BigInt.asUintN(256, index) !== index || accountAddress(account) !== address) {
    throw new Error(`This backup is damaged: ${address} does not follow from its first owner.`)
  }
}

function vetNetwork(network: Network, configured: readonly Network[]): Network {
  const { chainId, name, currency, entryPoint, tokens = [] } = network
  const known = knownChains.find((chain) => chain.chainId === chainId)
  const isNameFit = v.is(nameSchema, name) && !isNameTaken(name, chainId, configured)
  return {
    chainId,
    name: known?.name ?? (isNameFit ? name : `Chain ${chainId}`),
    currency: known?.currency ?? (v.is(currencySchema, currency) ? currency : 'ETH'),
    ...parseTypedUrls(typedUrlsOf(network)),
    entryPoint,
    tokens: [...(known?.tokens ?? []), ...tokens.filter(({ address }) => known?.unreadTokens?.includes(address))],
  }
}
