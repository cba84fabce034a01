import { randomBytes } from 'node:crypto'
import { join } from 'node:path'
import { parseEther } from 'ethers'
import type { Address } from '../../sdk/chain/index.ts'
import { NodeProvider } from '../deploy/NodeProvider.ts'
import { deployPaymaster } from '../paymaster/chain/deployPaymaster.ts'
import { defaultRateLimits } from '../paymaster/rpc/rateLimits.ts'
import { startPaymaster } from '../paymaster/startPaymaster.ts'
import { entryPointVersions } from './deployEntryPoints.ts'
import { devnetKey } from './devnetKeys.ts'
import { devnetPolicy } from './devnetPolicy.ts'
import { DEVNET_CHAIN_ID } from './startNode.ts'

export type DevnetPaymaster = { adminPassword: string; stop(): Promise<void> }

type Options = {
  nodeUrl: string
  bundlerUrl: string
  paymaster: Address
  port: number
  home: string
  dist: string
  /** By default each start draws one. */
  password?: string
  warn(message: string): void
}

/** Deploys the contract if need be, and fills its deposits and stakes up. */
export async function deployDevnetPaymaster(nodeUrl: string): Promise<Address> {
  const provider = new NodeProvider(nodeUrl, DEVNET_CHAIN_ID)
  try {
    return await deployPaymaster(devnetKey('paymasterOwner').connect(provider), {
      signer: devnetKey('paymasterSigner').address as Address,
      versions: entryPointVersions(),
      deposit: parseEther('100'),
      stake: parseEther('1'),
      unstakeDelaySeconds: 86_400,
    })
  } finally {
    provider.destroy()
  }
}

export async function startDevnetPaymaster({
  home,
  dist,
  password = randomBytes(12).toString('hex'),
  ...options
}: Options): Promise<DevnetPaymaster> {
  const { stop } = await startPaymaster({
    ...options,
    signerKey: devnetKey('paymasterSigner'),
    ownerKey: devnetKey('paymasterOwner'),
    database: { folder: join(home, 'devnet-paymaster') },
    openPolicy: { rules: devnetPolicy, keepEdits: true },
    admin: { password, dist },
    // Every client has the same address here.
    rateLimits: { client: defaultRateLimits.policy },
    intervalMs: 500,
  })
  return { adminPassword: password, stop }
}
