import type { Config, Network, NodeClient } from 'sparekey/chain'
import type { WalletChoice } from '../wallets/walletChoice.ts'

/** What every page works with. */
export interface Dapp {
  config: Config
  network: Network
  /** All reading is done here, so that checking needs no wallet. */
  node: NodeClient
  wallets: WalletChoice
}

export interface PageProps {
  dapp: Dapp
  /** What follows the page's name in the fragment: `['7', 'sign']` for `#/requests/7/sign`. */
  path: string[]
}

/** Tells the user what a task is waiting for. */
export type Report = (progress: string) => void
