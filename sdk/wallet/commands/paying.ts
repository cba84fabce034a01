import type { Address } from '../../chain/index.ts'
import type { AccountOnChain } from '../accounts.ts'
import type { Context } from '../context.ts'
import type { FeeCap } from '../paying/allowPaymaster.ts'
import { onDemand } from './onDemand.ts'

/** Each change asks for approval, and resolves with the entry's id once it is on its way. */
export interface PayingCommands {
  /** Gives a paymaster the allowance that paying before needs. Its review goes ahead of any that is open. */
  allowPaymaster(payer: AccountOnChain, cap: FeeCap): Promise<string>
  /** Lets the account's recoverers and session keys use a paymaster, or stops them. */
  listPaymaster(payer: AccountOnChain, paymaster: Address, listed: boolean): Promise<string>
}

export function payingCommands(context: Context): PayingCommands {
  return {
    allowPaymaster: onDemand(context, async () => (await import('../paying/allowPaymaster.ts')).allowPaymaster),
    listPaymaster: onDemand(context, async () => (await import('../paying/allowPaymaster.ts')).listPaymaster),
  }
}
