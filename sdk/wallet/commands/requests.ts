import type { Address } from '../../chain/index.ts'
import type { Site } from '../../provider/index.ts'
import type { Answer, Choice } from '../approvals.ts'
import type { Context } from '../context.ts'
import { whileUnlocked } from './whileUnlocked.ts'

/** Answers to requests, and the consent that sites keep. */
export interface RequestCommands {
  approve(id: string, answer: Answer): Promise<void>
  reject(id: string): Promise<void>
  rejectAll(): Promise<void>
  /** Prepares the waiting request again. */
  retry(choice: Choice): Promise<void>
  switchSiteAccount(site: Site, account: Address): Promise<void>
  disconnect(site: Site): Promise<void>
}

export function requestCommands(context: Context): RequestCommands {
  const { accounts, approvals, permissions } = context
  return {
    approve: whileUnlocked(context, (id, answer) => approvals.approve(id, answer)),
    reject: async (id) => approvals.reject(id),
    rejectAll: async () => approvals.rejectAll(),
    retry: (choice) => approvals.refresh(choice),
    switchSiteAccount: whileUnlocked(context, async (site, account) => {
      const permission = permissions.of(site)
      if (permission) await permissions.grant({ ...permission, account: accounts.get(account).address })
    }),
    disconnect: whileUnlocked(context, (site) => permissions.revoke(site)),
  }
}
