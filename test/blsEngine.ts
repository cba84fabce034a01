// An engine whose selected account belongs to a BLS key.
import { vi } from 'vitest'
import { unlockedEngine } from './engine.ts'

export const patience = { timeout: 30_000, interval: 10 }

/** With one coin on the first network. Its key is the phrase's, unless `key` describes another. */
export async function blsEngine({ key, ...options }) {
  const wallet = await unlockedEngine(options)
  const owner = key ?? (await wallet.commands.nextBlsKey())
  await wallet.commands.openWithKey(owner)
  const record = wallet.state.value.selected
  const [{ chainId }] = options.networks
  await wallet.commands.getTestFunds(record.address, chainId)
  return {
    ...wallet,
    owner,
    record,
    account: record.address,
    ask: (...calls) => wallet.commands.sendCalls(record.address, chainId, calls),
  }
}

export function lineOf({ state }, id) {
  return state.value.activity.find((line) => line.id === id)
}

export function decided(wallet, id) {
  return vi.waitUntil(() => lineOf(wallet, id).outcome.state !== 'pending' && lineOf(wallet, id), patience)
}
