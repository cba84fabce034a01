import type { BrowserContext } from '@playwright/test'
import { installHid } from '../../test/ledger/installHid.ts'
import { type ScriptedLedger, scriptedLedger } from '../../test/ledger/scriptedLedger.ts'

/** Gives every page that loads from now on a Ledger. Once for a context; set the result's `state` to handle it. */
export async function plugInLedger(context: BrowserContext, privateKey: string): Promise<ScriptedLedger> {
  const ledger = scriptedLedger(privateKey)
  await context.exposeFunction('ledgerCable', ledger.cable)
  await context.addInitScript(installHid)
  return ledger
}
