import browser from 'webextension-polyfill'
import { type Config, fetchConfig, type Network, parseConfig } from '../sdk/chain/config.ts'
import { openRecord } from '../sdk/wallet/storage/record.ts'
import { indexedDbStore } from '../sdk/wallet/storage/store.ts'
import { firstNetworkFormat } from './firstNetwork.ts'

/**
 * The extension's `config.json`. A store's names no network, so that no server is contacted that the user did not
 * choose. This then waits until they have chosen one, in any of the extension's pages.
 * @param ask Called if they have yet to.
 */
export async function readConfig(ask?: (choose: (network: Network) => Promise<void>) => unknown): Promise<Config> {
  const url = browser.runtime.getURL('config.json')
  const fields = await fetch(url)
    .then((reply) => reply.json())
    .catch(() => undefined)
  if (!Array.isArray(fields?.networks)) return fetchConfig(url)

  // Apart from the wallet's records, which can be erased or replaced under a running engine.
  const { current, update, reload } = await openRecord(indexedDbStore('sparekey-extension'), firstNetworkFormat)
  if (fields.networks.length === 0) {
    // A choice made while the record was being opened was announced to nobody.
    await reload()
    if (!current.value) await ask?.((network) => update((chosen) => chosen ?? network))
    await new Promise((resolve) => current.subscribe((chosen) => chosen && resolve(chosen)))
  }
  // It stays when a later `config.json` names other networks.
  const chosen = current.value
  const isNamed = fields.networks.some((named?: Network) => named?.chainId === chosen?.chainId)
  const networks = chosen && !isNamed ? [chosen, ...fields.networks] : fields.networks
  return parseConfig(JSON.stringify({ ...fields, networks }), 'config.json')
}
