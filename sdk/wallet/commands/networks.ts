import type { Offers } from '../../userop/index.ts'
import type { AccountOnChain } from '../accounts.ts'
import type { Context } from '../context.ts'
import type { DeploymentPlan } from '../networkSetup/deployFactory.ts'
import type { TypedUrls } from '../networkSetup/endpoints.ts'
import type { Listings } from '../networkSetup/listings.ts'
import type { AggregatorChoice } from '../networkSetup/saveAggregator.ts'
import type { NetworkDraft } from '../networkSetup/saveNetwork.ts'
import type { TypedPaymaster } from '../networkSetup/typedPaymaster.ts'
import { onDemand } from './onDemand.ts'
import { whileUnlocked } from './whileUnlocked.ts'

export interface NetworkCommands {
  /** Checks it, adds it and selects it. */
  addNetwork(draft: NetworkDraft): Promise<void>
  /** Checks the URLs first, unless they are those of the configuration. */
  editNetwork(chainId: number, urls: TypedUrls): Promise<void>
  /** Asks what it would do for a made-up account. Nothing is stored. */
  checkPaymaster(chainId: number, typed: TypedPaymaster): Promise<Offers>
  /** Contacts nobody. `default` is the configuration's. */
  setPaymaster(chainId: number, choice: TypedPaymaster | 'none' | 'default'): Promise<void>
  /** Checks a new URL first. */
  setAggregator(chainId: number, choice: AggregatorChoice): Promise<void>
  /** The contracts of the network's paymaster and those listed from this browser, and whether other keys may use each. */
  readListings(payer: AccountOnChain): Promise<Listings>
  /** What the network lacks of our contracts, and what deploying that costs. */
  planDeployment(chainId: number): Promise<DeploymentPlan>
  /** The plan's first step. The wallet's key sends it if the plan says that it can pay; otherwise the user is asked to. */
  deployNext(chainId: number, plan: DeploymentPlan): Promise<void>
}

export function networkCommands(context: Context): NetworkCommands {
  const { profile, lookout } = context
  return {
    addNetwork: whileUnlocked(context, async (draft) => {
      await (await import('../networkSetup/saveNetwork.ts')).addNetwork(context, draft)
      await profile.update((stored) => ({ ...stored, selectedChainId: draft.chainId }))
      void lookout.checkAll()
    }),
    editNetwork: whileUnlocked(context, async (chainId, urls) => {
      await (await import('../networkSetup/saveNetwork.ts')).editNetwork(context, chainId, urls)
      void lookout.checkAll()
    }),
    checkPaymaster: onDemand(context, async () => (await import('../networkSetup/savePaymaster.ts')).checkPaymaster),
    setPaymaster: onDemand(context, async () => (await import('../networkSetup/savePaymaster.ts')).setPaymaster),
    setAggregator: onDemand(context, async () => (await import('../networkSetup/saveAggregator.ts')).setAggregator),
    readListings: onDemand(context, async () => (await import('../networkSetup/listings.ts')).readListings),
    planDeployment: onDemand(context, async () => (await import('../networkSetup/deployFactory.ts')).planDeployment),
    deployNext: onDemand(context, async () => (await import('../networkSetup/deployFactory.ts')).deployNext),
  }
}
