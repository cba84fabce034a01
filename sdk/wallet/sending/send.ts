import type { Address } from '../../chain/index.ts'
import type { AccountOnChain } from '../accounts.ts'
import type { Context } from '../context.ts'
import type { Plan } from '../operations/plan.ts'
import { submit } from '../operations/submit.ts'
import { type Transfer, transferCall } from './transfer.ts'

/** A transfer, or all that the fee leaves of the coin or of an ERC-20 `token`. */
export type Sending = Transfer | { to: Address; amount: 'max'; token?: Address }

export async function send(context: Context, { account, chainId }: AccountOnChain, sending: Sending): Promise<string> {
  const plan: Plan =
    sending.amount === 'max'
      ? {
          calls: [
            transferCall(account, {
              to: sending.to,
              amount: 1n,
              asset: sending.token && { address: sending.token, standard: 'erc20' },
            }),
          ],
          sweeps: true,
        }
      : { calls: [transferCall(account, sending)] }
  return (await submit(context, { origin: context.accounts.get(account), chainId, plan })).id
}
