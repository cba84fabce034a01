import { type Asset, movementsIn } from '../../assets/index.ts'
import { defineFromSignatures } from '../../chain/contract.ts'
import { sendFromFaucet } from '../../chain/faucet.ts'
import type { Address, Hex } from '../../chain/index.ts'
import type { Context } from '../context.ts'

/** Has a development network's faucet mint each of its test assets, and notices their arrival. */
export async function mintTestAssets({ assets, networks }: Context, account: Address, chainId: number): Promise<void> {
  const network = networks.get(chainId)
  if (!network.faucetAssets) throw new Error(`${network.name} has no test tokens.`)
  for (const to of network.faucetAssets) {
    const asset = await assets.describe(chainId, to)
    if (!asset) throw new Error(`The test asset ${to} is missing from ${network.name}.`)
    const { status, logs } = await sendFromFaucet(networks.node(chainId), network, { to, data: mintOf(asset, account) })
    if (!status) throw new Error(`${asset.name} refused to mint.`)
    await assets.notice(logs.flatMap(movementsIn).map(({ address, id }) => ({ chainId, account, address, id })))
  }
}

function mintOf({ standard, decimals }: Asset, to: Address): Hex {
  switch (standard) {
    case 'erc20':
      return defineFromSignatures(['function mint(address, uint256)']).encodeCall('mint', [
        to,
        1000n * 10n ** BigInt(decimals),
      ])
    case 'erc721':
      return defineFromSignatures(['function mint(address)']).encodeCall('mint', [to])
    case 'erc1155':
      return defineFromSignatures(['function mint(address, uint256, uint256)']).encodeCall('mint', [to, 1n, 5n])
  }
}
