import { expect, test } from 'vitest'
import { testAssets } from '../../../../devnet/testAssets.ts'
import { parsePolicy, policySchema } from '../../../policy/policySchema.ts'
import { draftOf, policyOf } from './policyDraft.ts'

const { dollar, gold, old } = testAssets
const rules = parsePolicy({
  sponsorName: 'Shop',
  public: true,
  allowedOrigins: ['https://shop.example'],
  freeGas: { addresses: [old], limits: [{ per: 'project', period: 'week', count: 0, wei: '1234000000000000000' }] },
  tokens: [
    { address: dollar, rate: { fixed: '2500.5' }, premiumPercent: 1.125 },
    { address: gold, rate: { feed: old, maxAgeSeconds: 60, inverse: true } },
  ],
  prepayOnly: true,
  creditCapWei: '0',
  allowedContracts: [],
  dailyCapWei: '1',
  maxGasPriceWei: '1500000001',
  callback: { url: 'https://shop.example/ask', key: 'secret' },
  quoteSeconds: 90,
})

test('every field of a policy survives the form', () => {
  expect(Object.keys(rules).sort()).toEqual(Object.keys(policySchema.entries).sort())
  expect(policyOf(draftOf('All', rules))).toEqual({ name: 'All', rules })
})

test('each mistake is put beside its own field', () => {
  const draft = { ...draftOf('', rules), addresses: '0x12', allowedOrigins: 'shop', quoteSeconds: '5', dailyCap: '-1' }
  const faults = {
    name: 'Give the policy a name.',
    'freeGas.addresses': 'Entry 1: An address is 0x and 40 hex digits.',
    allowedOrigins: expect.stringMatching(/^Entry 1 must be an origin/),
    quoteSeconds: 'This must be a whole number from 60 to 86400.',
    dailyCapWei: '"-1" is negative.',
  }
  expect(() => policyOf(draft)).toThrow(expect.objectContaining({ faults }))
})
