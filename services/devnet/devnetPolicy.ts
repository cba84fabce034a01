import type { PolicyInput } from '../paymaster/policy/policySchema.ts'
import { testAssets } from './testAssets.ts'

/** Sponsors everyone, and takes each test token both ways. */
export const devnetPolicy = {
  sponsorName: 'Devnet paymaster',
  freeGas: { addresses: 'all' },
  tokens: [
    { address: testAssets.dollar, rate: { fixed: '2500' }, premiumPercent: 5 },
    { address: testAssets.gold, rate: { fixed: '1.25' }, premiumPercent: 5 },
    { address: testAssets.old, rate: { fixed: '10000' }, premiumPercent: 5 },
  ],
  creditCapWei: `${100n * 10n ** 18n}`,
} satisfies PolicyInput
