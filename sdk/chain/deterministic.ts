import {
  concat,
  getCreate2Address,
  isError,
  keccak256,
  type Provider,
  type Signer,
  Transaction,
  type TransactionResponse,
} from 'ethers'
import type { Address, Hex } from './primitives.ts'
import { sleep } from './sleep.ts'

export const create2Deployer: Address = '0x4e59b44847b379578588920cA78FbF26c0B4956C'

/**
 * The public transaction that creates the deployer. Its signature is made up (r = s = 0x22…22) and names no
 * chain, so nobody has its sender's key and the deployer gets the same address everywhere.
 */
export const deployerCreation: Hex =
  '0xf8a58085174876e800830186a08080b853604580600e600039806000f350fe7fffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffe03601600081602082378035828234f58015156039578182fd5b8082525050506014600cf31ba02222222222222222222222222222222222222222222222222222222222222222a02222222222222222222222222222222222222222222222222222222222222222'

export interface Deployment {
  salt: Hex
  creationCode: Hex
}

/** Where `deployDeterministic` puts a contract, on any chain. */
export function deterministicAddress({ salt, creationCode }: Deployment): Address {
  return getCreate2Address(create2Deployer, salt, keccak256(creationCode)) as Address
}

/** Deploys a contract through the CREATE2 deployer, and that first if it is missing. Does nothing if it exists. */
export async function deployDeterministic(signer: Signer, deployment: Deployment): Promise<Address> {
  const { provider } = signer
  if (!provider) throw new Error('The signer is not connected to a node.')
  const address = deterministicAddress(deployment)
  if (await hasCode(provider, address)) return address

  if (!(await hasCode(provider, create2Deployer))) await installDeployer(signer, provider)
  try {
    await send(signer, { to: create2Deployer, data: concat([deployment.salt, deployment.creationCode]) })
  } catch (error) {
    // Someone else may have been quicker.
    if (!(await hasCode(provider, address))) throw error
  }
  await outlastCache(() => hasCode(provider, address))
  return address
}

async function installDeployer(signer: Signer, provider: Provider): Promise<void> {
  const { from, gasLimit, gasPrice } = Transaction.from(deployerCreation)
  const missing = gasLimit * (gasPrice as bigint) - (await provider.getBalance(from as string))
  if (missing > 0n) await send(signer, { to: from as string, value: missing })
  try {
    await mined(await provider.broadcastTransaction(deployerCreation))
  } catch (cause) {
    throw new Error(
      'This network has no CREATE2 deployer, and its node refused the transaction that creates one. ' +
        'It must accept a transaction without a chain id, at 100 gwei.',
      { cause },
    )
  }
  await outlastCache(() => hasCode(provider, create2Deployer))
}

async function send(signer: Signer, transaction: { to: string; value?: bigint; data?: string }): Promise<void> {
  const sent = await signer.sendTransaction(transaction)
  await mined(sent)
  await outlastCache(async () => (await signer.getNonce('pending')) > sent.nonce)
}

/** ethers looks for a receipt again only at a new block, and a development chain makes none unasked. */
async function mined(sent: TransactionResponse): Promise<void> {
  try {
    await sent.wait(1, 1000)
  } catch (error) {
    if (!(isError(error, 'TIMEOUT') && error.shortMessage.startsWith('wait for transaction'))) throw error
    await mined(sent)
  }
}

/** ethers reuses answers for 250 ms, so on a fast chain the next step would get a stale nonce or stale code. */
async function outlastCache(isFresh: () => Promise<boolean>): Promise<void> {
  if (!(await isFresh())) await sleep(260)
}

async function hasCode(provider: Provider, address: Address): Promise<boolean> {
  return (await provider.getCode(address)) !== '0x'
}
