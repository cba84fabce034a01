import type { Offers } from '../../userop/index.ts'
import type { Context } from '../context.ts'
import { probePaymaster } from './probePaymaster.ts'
import { parseTypedPaymaster, type TypedPaymaster } from './typedPaymaster.ts'

export async function checkPaymaster(context: Context, chainId: number, typed: TypedPaymaster): Promise<Offers> {
  const { offers, contracts } = await probePaymaster(context, chainId, parseTypedPaymaster(typed))
  const { name } = context.networks.get(chainId)
  for (const address of contracts) {
    if ((await context.networks.node(chainId).getCode(address)) === '0x') {
      throw new Error(`The paymaster's contract, ${address}, is not on ${name}. Is it for another network?`)
    }
  }
  return offers
}

export async function setPaymaster(
  { networks }: Context,
  chainId: number,
  choice: TypedPaymaster | 'none' | 'default',
): Promise<void> {
  networks.get(chainId)
  await networks.setPaymaster(chainId, typeof choice === 'string' ? choice : parseTypedPaymaster(choice))
}
