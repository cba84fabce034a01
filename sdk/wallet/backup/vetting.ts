// Whoever knows a file's password may have written it, so its records get the checks that the wallet's own had.
import * as v from 'valibot'
import { accountAddress, factoryAddress } from '../../account/index.ts'
import type { Network } from '../../chain/index.ts'
import { blsKeyId } from '../../keys/bls/format.ts'
import type { KeyDescriptor } from '../../keys/index.ts'
import { imitatedBy, marked } from '../assets/imitation.ts'
import { parseTypedUrls, parseUrl, typedUrlsOf } from '../networkSetup/endpoints.ts'
import { knownChains } from '../networkSetup/knownChains.ts'
import { currencySchema, isNameTaken, nameSchema } from '../networkSetup/labels.ts'
import { parseTypedPaymaster, typedPaymasterOf } from '../networkSetup/typedPaymaster.ts'
import { maxAdded } from '../networks.ts'
import type { StoredAssets } from '../storage/assets.ts'
import { type AccountRecord, autoLockChoices, type Profile, profileFormat } from '../storage/profile.ts'
import { findPhraseKey, isOfPhrase, phraseKeys } from '../vault/phraseKeys.ts'

/**
 * Mends what an honest file from another release or shell could hold, since refusing it would withhold the phrase.
 * @throws With what no wallet would have stored.
 */
export async function vetProfile(
  profile: Profile,
  phrase: string | undefined,
  configured: readonly Network[],
): Promise<Profile> {
  const { accounts, networks, endpoints, autoLockMinutes } = profile
  if (accounts.length === 0) throw new Error('This backup holds no account.')
  if (networks.length > maxAdded) throw new Error(`This backup has more than ${maxAdded} added networks.`)
  for (const account of accounts) checkAddress(account)
  const keys = await genuineKeys(profile.keys, phrase)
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

/** A configuration may have URLs that nobody could type, and a backup with one would be refused. */
export function isRestorable(network: Network): boolean {
  try {
    return Boolean(vetNetwork(network, []))
  } catch {
    return false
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

/** Leaves out those that are not what they claim to be. Without its key, the screens hold an account's address back. */
async function genuineKeys(keys: readonly KeyDescriptor[], phrase: string | undefined): Promise<KeyDescriptor[]> {
  const own = phrase === undefined ? undefined : phraseKeys(phrase)
  async function isGenuine(key: KeyDescriptor): Promise<boolean> {
    if (key.kind === 'bls' && blsKeyId(key.publicKey) !== key.id) return false
    return !isOfPhrase(key) || (own && (await findPhraseKey(own, key)))?.id === key.id
  }
  const verdicts = await Promise.all(keys.map(isGenuine))
  return keys.filter((_, place) => verdicts[place])
}

/** The address is shown as one to fund, and only our factory gives it to the owner. */
function checkAddress(account: AccountRecord): void {
  const { address, factory, index } = account
  if (factory !== factoryAddress) {
    throw new Error(
      `In this backup, ${address} comes from a factory that this release does not know. Update Sparekey, and try again.`,
    )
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
