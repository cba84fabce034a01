import { type BaseWallet, parseEther, Wallet } from 'ethers'
import { type Address, createNodeClient, type PaymasterSettings, toQuantity } from '../sdk/chain/index.ts'
import { devnetPolicy } from '../services/devnet/devnetPolicy.ts'
import { deployPaymaster } from '../services/paymaster/chain/deployPaymaster.ts'
import { inspectChain } from '../services/paymaster/chain/inspectChain.ts'
import type { PolicyInput } from '../services/paymaster/policy/policySchema.ts'
import { type PaymasterOptions, type RunningPaymaster, startPaymaster } from '../services/paymaster/startPaymaster.ts'
import type { TestNode } from './devnetNode.ts'
import { memoryDatabase } from './memoryDatabase.ts'

export type TestContract = { paymaster: Address; ownerKey: BaseWallet; signerKey: BaseWallet }

export type TestPaymaster = RunningPaymaster &
  TestContract & {
    /** For `network.paymaster`. Change its `dialect` for another. */
    settings: PaymasterSettings
    adminPassword: string
    /** What it has told its operator. */
    warnings: string[]
    /** Replaces the open policy. */
    setPolicy(rules: PolicyInput): Promise<void>
    /** A project of its own with this policy, and a key with every scope. */
    addProject(rules: PolicyInput): Promise<{ projectId: string; policyId: string; apiKey: string }>
  }

export type TestPaymasterOptions = Partial<PaymasterOptions> & {
  /** The open policy, or null for none. By default it sponsors all, and takes the three test tokens both ways. */
  policy?: PolicyInput | null
  /** By default a new one. */
  contract?: TestContract
}

/** A contract with new keys, a stake of 1 and a deposit of 100 at each of the chain's EntryPoints. */
export async function deployTestPaymaster({ nodeUrl, signer: { provider } }: TestNode): Promise<TestContract> {
  const [ownerKey, signerKey] = [Wallet.createRandom(), Wallet.createRandom()]
  const signer = signerKey.address as Address
  const { versions } = await inspectChain(createNodeClient(nodeUrl), { signer })
  await provider.send('anvil_setBalance', [ownerKey.address, toQuantity(parseEther('1000'))])
  const funds = { deposit: parseEther('100'), stake: parseEther('1'), unstakeDelaySeconds: 86_400 }
  const paymaster = await deployPaymaster(ownerKey.connect(provider), { signer, versions, ...funds })
  return { paymaster, ownerKey, signerKey }
}

/** The real service on a free port, with its database in memory and no rate limits. */
export async function startTestPaymaster(
  devnet: TestNode & { bundlerUrl?: string },
  { policy = devnetPolicy, contract, ...options }: TestPaymasterOptions = {},
): Promise<TestPaymaster> {
  const deployed = contract ?? (await deployTestPaymaster(devnet))
  const adminPassword = options.admin?.password ?? 'the password of the tests'
  const warnings: string[] = []
  const running = await startPaymaster({
    ...deployed,
    nodeUrl: devnet.nodeUrl,
    bundlerUrl: devnet.bundlerUrl,
    database: options.database ?? (await memoryDatabase()),
    openPolicy: policy ? { rules: policy } : undefined,
    rateLimits: { key: 0, policy: 0, client: 0 },
    intervalMs: 200,
    warn: (sentence) => warnings.push(sentence),
    ...options,
    admin: { ...options.admin, password: adminPassword },
  })
  const { url, address, projects } = running
  return {
    ...deployed,
    ...running,
    settings: { url, dialect: 'erc7677', spender: address },
    adminPassword,
    warnings,
    setPolicy: (rules) => projects.seedOpenPolicy(rules),
    async addProject(rules) {
      const { id: projectId } = await projects.createProject('A test project')
      const { id: policyId } = await projects.createPolicy(projectId, { name: 'A test policy', rules })
      return { projectId, policyId, apiKey: (await projects.createKey(projectId, { name: 'A test key' })).key }
    },
  }
}
