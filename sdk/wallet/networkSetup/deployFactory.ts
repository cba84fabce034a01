// Puts our contracts on a network by plain transactions. What is left to do is always read from the chain, so an
// interrupted deployment goes on where it stopped.

import { concat, Transaction, ZeroHash } from 'ethers'
import { sparekeyFactoryBytecode } from '../../account/bytecode.generated.ts'
import { create2Deployer, deployerCreation } from '../../chain/deterministic.ts'
import { estimateFees } from '../../chain/fees.ts'
import {
  type Address,
  deterministicAddress,
  type Fees,
  type Hex,
  type NodeClient,
  RpcError,
} from '../../chain/index.ts'
import { sleep } from '../../chain/sleep.ts'
import * as wire from '../../chain/wire.ts'
import { blsGatewayBytecode } from '../../keys/bls/bytecode.generated.ts'
import { passkeyVerifierBytecode, thresholdVerifierBytecode } from '../../keys/bytecode.generated.ts'
import { blsGatewayAddress, hasBlsPrecompiles } from '../../keys/index.ts'
import { sendTransaction } from '../../keys/sendTransaction.ts'
import type { Context } from '../context.ts'
import { askToCarry, findPayer } from '../operations/carry.ts'

export interface DeploymentStep {
  name: string
  gas: bigint
  /** The most that it costs, in wei. */
  cost: bigint
}

export interface DeploymentPlan {
  /** Empty when the network has everything. */
  steps: DeploymentStep[]
  cost: bigint
  fees: Fees
  /** Where the CREATE2 deployer is missing: the address that creates it, and what that still lacks. */
  creator?: { address: Address; lacks: bigint }
  /** The first key of the wallet's phrase. */
  payer?: { address: Address; canPay: boolean }
}

const salt = ZeroHash as Hex
/** The factory is last, so a network that has it has the verifiers too. */
const contracts = [
  { name: 'Passkey verifier', creationCode: passkeyVerifierBytecode },
  { name: 'Group verifier', creationCode: thresholdVerifierBytecode },
  { name: 'BLS gateway', creationCode: blsGatewayBytecode },
  { name: 'Account factory', creationCode: sparekeyFactoryBytecode },
].map((contract) => ({ ...contract, address: deterministicAddress({ salt, ...contract }) }))

const deployerName = 'CREATE2 deployer'
const creation = Transaction.from(deployerCreation)
const creationCost = creation.gasLimit * (creation.gasPrice as bigint)
const polling = { everyMs: 1000, times: 180 }

export async function planDeployment(context: Context, chainId: number): Promise<DeploymentPlan> {
  const node = context.networks.node(chainId)
  const [fees, creator, codes, hasBls] = await Promise.all([
    estimateFees(node),
    findCreator(node),
    Promise.all(contracts.map(({ address }) => node.getCode(address))),
    hasBlsPrecompiles(node),
  ])
  const steps = await Promise.all(
    contracts
      .filter(({ address }, place) => codes[place] === '0x' && (hasBls || address !== blsGatewayAddress))
      .map(async ({ name, creationCode }) => {
        // As a plain creation, which works without the deployer. The margin covers its overhead and the sender's own.
        const gas = ((await node.rpc('eth_estimateGas', [{ data: creationCode }], wire.quantity)) * 6n) / 5n
        return { name, gas, cost: gas * fees.maxFeePerGas }
      }),
  )
  if (creator) {
    const gas = creator.lacks > 0n ? await node.estimateGas({ to: creator.address }) : 0n
    steps.unshift({ name: deployerName, gas, cost: creator.lacks + gas * fees.maxFeePerGas })
  }
  const cost = steps.reduce((sum, step) => sum + step.cost, 0n)
  const address = (await findPayer(context, chainId, 0n))?.address
  return { steps, cost, fees, creator, payer: address && { address, canPay: (await node.getBalance(address)) >= cost } }
}

/** Carries out the first step of a plan that the user has seen, and resolves once the chain shows it. */
export async function deployNext(context: Context, chainId: number, plan: DeploymentPlan): Promise<void> {
  const { networks, lookout } = context
  const node = networks.node(chainId)
  const [step] = plan.steps
  const contract = contracts.find(({ name }) => name === step?.name)
  const address = contract?.address ?? create2Deployer
  if (!step || (await hasCode(node, address))) return
  if (plan.payer?.canPay) await refuseWhileSending(node, plan.payer.address)

  if (contract) {
    const call = { to: create2Deployer, data: concat([salt, contract.creationCode]) as Hex }
    await askToCarry(context, chainId, call, {
      purpose: `This deploys Sparekey's ${step.name.replace(/^[A-Z][a-z]/, (start) => start.toLowerCase())} on ${networks.get(chainId).name}.`,
      approved: plan.payer && { ...plan.payer, ...step, fees: plan.fees },
    })
  } else {
    await installDeployer(context, chainId, plan, step)
  }
  await waitFor(() => hasCode(node, address), `The ${step.name}`)
  await lookout.checkAll()
}

async function findCreator(node: NodeClient): Promise<DeploymentPlan['creator']> {
  if (await hasCode(node, create2Deployer)) return undefined
  const { from, gasPrice } = creation
  const address = from as Address
  const [balance, nonce, { baseFeePerGas }] = await Promise.all([
    node.getBalance(address),
    minedCount(node, address),
    node.getBlock(),
  ])
  if (nonce > 0n) throw noDeployer('the one transaction that creates it has failed here. It can never be created.')
  if ((baseFeePerGas ?? 0n) > (gasPrice as bigint)) {
    throw noDeployer('the transaction that creates it offers 100 gwei, less than the base fee. Try again later.')
  }
  const lacks = creationCost - balance
  return { address, lacks: lacks > 0n ? lacks : 0n }
}

async function installDeployer(
  { networks, keyring }: Context,
  chainId: number,
  { creator, payer, fees }: DeploymentPlan,
  { gas }: DeploymentStep,
): Promise<void> {
  const node = networks.node(chainId)
  // Tried before any payment, since nobody can take coins back from the creator.
  const refusal = await offerCreation(node)
  if (!refusal) return
  if (!creator || !/insufficient|funds|balance/i.test(refusal.message)) throw refusedCreation(refusal)
  const before = await node.getBalance(creator.address)
  // A plan may be tried again after its payment has landed, and a second one would be lost too.
  if (before >= creationCost) throw refusedCreation(refusal)
  if (!payer?.canPay) throw new Error(`${creator.address} has not been paid yet. Pay it from any wallet, then go on.`)

  const payment = { to: creator.address, value: creator.lacks }
  await sendTransaction(node, keyring.keyAt(0), payment, { ...fees, chainId, gasLimit: gas })
  await waitFor(async () => (await node.getBalance(creator.address)) !== before, 'The payment')
  const secondRefusal = await offerCreation(node)
  if (secondRefusal) throw refusedCreation(secondRefusal)
}

async function offerCreation(node: NodeClient): Promise<RpcError | undefined> {
  try {
    await node.sendRawTransaction(deployerCreation)
    return undefined
  } catch (error) {
    if (error instanceof RpcError) return error
    throw error
  }
}

function refusedCreation({ message }: RpcError): Error {
  return noDeployer(
    `its node refuses the transaction that creates one (${message}). Try a node that takes transactions without a chain id.`,
  )
}

function noDeployer(reason: string): Error {
  return new Error(`This network has no ${deployerName}, and ${reason}`)
}

/** A second deployment of the same contract would fail, and use up all its gas. */
async function refuseWhileSending(node: NodeClient, payer: Address): Promise<void> {
  const [sent, mined] = await Promise.all([node.getTransactionCount(payer), minedCount(node, payer)])
  if (sent > mined)
    throw new Error("A transaction from this wallet's key is still on its way. Go on once it has landed.")
}

function minedCount(node: NodeClient, address: Address): Promise<bigint> {
  return node.rpc('eth_getTransactionCount', [address, 'latest'], wire.quantity)
}

async function hasCode(node: NodeClient, address: Address): Promise<boolean> {
  return (await node.getCode(address)) !== '0x'
}

async function waitFor(isDone: () => Promise<boolean>, what: string): Promise<void> {
  for (let round = 0; !(await isDone()); round++) {
    if (round === polling.times) throw new Error(`${what} has not reached the chain yet. Look again in a while.`)
    await sleep(polling.everyMs)
  }
}
