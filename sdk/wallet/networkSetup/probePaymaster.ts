import { hexlify, randomBytes } from 'ethers'
import { encodeCalls } from '../../account/index.ts'
import { type Address, type PaymasterSettings, parseAddress } from '../../chain/index.ts'
import { ecdsaStubSignature } from '../../keys/privateKey.ts'
import { createPaymaster, feesFor, type Offers, type Operation, readFeeMarket } from '../../userop/index.ts'
import type { Context } from '../context.ts'

export interface Probe {
  offers: Offers
  /** Those that it would name in an operation. */
  contracts: Address[]
}

const madeUpAddress = (): Address => parseAddress(hexlify(randomBytes(20)))

/** Asks what a paymaster would do for a made-up account, so that it learns nothing of the user's. */
export async function probePaymaster(
  { networks }: Context,
  chainId: number,
  settings: PaymasterSettings,
): Promise<Probe> {
  const route = await networks.route(chainId)
  const domain = { version: route.version, chainId }
  const operation: Operation = {
    sender: madeUpAddress(),
    nonce: 0n,
    callData: encodeCalls([{ to: madeUpAddress(), value: 0n, data: '0x' }]),
    callGasLimit: 50_000n,
    verificationGasLimit: 100_000n,
    preVerificationGas: 50_000n,
    ...feesFor(await readFeeMarket(route)),
    signature: ecdsaStubSignature,
  }
  const paymaster = createPaymaster(settings)
  const offers = await paymaster.offers(operation, domain, networks.get(chainId).tokens)
  const stub = offers.sponsored
    ? await paymaster.stub(operation, domain, { way: 'sponsored' }).catch(() => undefined)
    : undefined
  const named = [stub?.paymaster, settings.spender, ...offers.tokens.map(({ spender }) => spender)]
  return { offers, contracts: [...new Set(named.flatMap((address) => address ?? []))] }
}
