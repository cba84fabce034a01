import { accountContract, deployContracts, encodeCalls } from '../../sdk/account/index.ts'
import type { Arena } from './arena.ts'
import { type Contestant, RECOVERY_DELAY_SECONDS, simpleFormat } from './contestant.ts'

export async function enterSparekey({ signer, recoverer }: Arena): Promise<Contestant[]> {
  const account = { ...simpleFormat, factory: (await deployContracts(signer)).factory }
  const data = accountContract.encodeCall('setRecoverer', [recoverer, RECOVERY_DELAY_SECONDS, 10n ** 15n])
  return [
    ...(['0.6', '0.7', '0.8'] as const).map((version) => ({ ...account, name: 'Sparekey', version })),
    {
      ...account,
      name: 'Sparekey with one recoverer',
      version: '0.7',
      withRecoverer: async (to, payment) => ({
        callData: encodeCalls([{ to, value: 0n, data }, payment]),
        callGasLimit: 130_000n,
      }),
    },
  ]
}
