// All that a logged-in admin can do. The page takes its types from this table.

import * as v from 'valibot'
import { readAsset } from '../../../sdk/assets/index.ts'
import { isSameAddress } from '../../../sdk/chain/index.ts'
import * as wire from '../../../sdk/chain/wire.ts'
import { paymasterContract } from '../chain/contracts.ts'
import { defaultLowBalanceWei, readFunds } from '../chain/readFunds.ts'
import type { Database } from '../database/index.ts'
import { inTime } from '../inTime.ts'
import type { Ledger } from '../ledger/index.ts'
import { DAY_MS, dayOf } from '../ledger/periods.ts'
import { type Policy, policySchema } from '../policy/policySchema.ts'
import { whole } from '../policy/whole.ts'
import type { Projects } from '../projects/projects.ts'
import { scopes } from '../projects/scopes.ts'
import { AdminError } from './AdminError.ts'
import { readBudgets } from './readBudgets.ts'
import { parseInput } from './readInput.ts'
import { readTokens } from './readTokens.ts'
import { prepareTransfer, sendTransfer, type Treasury, transferSchema } from './transfers.ts'

export interface AdminContext extends Treasury {
  database: Database
  projects: Projects
  ledger: Ledger
  /** The coin's symbol. ETH by default. */
  currency?: string
}

interface Action<Schema extends v.GenericSchema, Result> {
  input: Schema
  run(context: AdminContext, input: v.InferOutput<Schema>): Promise<Result>
}

function action<const Entries extends v.ObjectEntries, Result>(
  entries: Entries,
  run: Action<v.ObjectSchema<Entries, undefined>, Result>['run'],
): Action<v.ObjectSchema<Entries, undefined>, Result> {
  return { input: v.object(entries), run }
}

const id = v.pipe(v.string(), v.regex(/^\w{1,64}$/, 'must be an id'))
const seen = { id, revision: whole(1, 2 ** 31 - 1) }
const name = v.pipe(v.string(), v.trim(), v.regex(/^[^\p{Cc}\p{Cs}]{1,64}$/u, 'must be 1 to 64 characters on one line'))
const policy = { name, rules: policySchema }

export const actions = {
  service: action({}, async ({ chainId, paymaster, currency = 'ETH' }) => ({
    chainId: Number(chainId),
    paymaster,
    currency,
  })),

  projects: action({}, ({ projects }) => projects.list()),
  createProject: action({ name }, ({ projects }, input) => projects.createProject(input.name)),
  changeProject: action({ ...seen, name, defaultPolicyId: v.nullable(id) }, ({ projects }, input) =>
    projects.changeProject(input, input),
  ),
  deleteProject: action(seen, ({ projects }, input) => projects.deleteProject(input)),

  createKey: action(
    { projectId: id, name, scopes: v.pipe(v.array(v.picklist(scopes)), v.minLength(1, 'must name at least one')) },
    ({ projects }, input) => projects.createKey(input.projectId, input),
  ),
  rotateKey: action(seen, ({ projects }, input) => projects.rotateKey(input)),
  revokeKey: action({ id }, ({ projects }, input) => projects.revokeKey(input.id)),

  createPolicy: action({ projectId: id, ...policy }, async (context, input) => {
    await requireTokens(context, input.rules)
    return context.projects.createPolicy(input.projectId, input)
  }),
  changePolicy: action({ ...seen, ...policy }, async (context, input) => {
    await requireTokens(context, input.rules)
    return context.projects.changePolicy(input, input)
  }),
  deletePolicy: action(seen, ({ projects }, input) => projects.deletePolicy(input)),
  chooseOpenPolicy: action({ id: v.nullable(id), seenId: v.nullable(id) }, ({ projects }, input) =>
    projects.chooseOpenPolicy(input.id, input.seenId),
  ),

  funds: action({}, async (context) => {
    const { node, paymaster, ledger, ownerKey, lowBalanceWei = defaultLowBalanceWei } = context
    const [funds, held, owner, { timestamp }] = await Promise.all([
      readFunds(context),
      ledger.held(),
      paymasterContract.read(node, paymaster, 'owner', []),
      node.getBlock(),
    ])
    return {
      entryPoints: funds.map((each) => ({ ...each, reserved: held[each.version].wei })),
      owner,
      hasOwnerKey: ownerKey !== undefined && isSameAddress(ownerKey.address, owner),
      lowBalanceWei,
      chainTime: Number(timestamp),
    }
  }),
  tokens: action({}, readTokens),
  prepareTransfer: action({ transfer: transferSchema }, (context, input) => prepareTransfer(context, input.transfer)),
  sendTransfer: action({ transfer: transferSchema, nonce: whole(0, 2 ** 48) }, async (context, input) => ({
    hash: await sendTransfer(context, input.transfer, input.nonce),
  })),
  transferStatus: action({ hash: wire.hash }, async ({ node }, { hash }) => {
    const receipt = await node.getTransactionReceipt(hash)
    return receipt ? (receipt.status === 1n ? 'confirmed' : 'failed') : ('pending' as const)
  }),

  usage: action({ days: whole(1, 366), projectId: v.optional(id) }, async ({ ledger }, { days, projectId }) => {
    const since = dayOf(Date.now() - (days - 1) * DAY_MS)
    return { since, rows: await ledger.usage({ since, projectId }) }
  }),
  operations: action({ projectId: v.optional(id), limit: v.optional(whole(1, 500)) }, ({ ledger }, filter) =>
    ledger.operations(filter),
  ),
  budgets: action({ projectId: id, sender: v.optional(wire.address) }, async ({ database, projects }, input) => {
    const project = (await projects.list()).find(({ id }) => id === input.projectId)
    return project ? readBudgets(database, project, input.sender) : []
  }),
  debts: action({}, ({ ledger }) => ledger.debts()),
  forgive: action({ sender: wire.address }, async ({ ledger }, { sender }) => ({
    count: await ledger.forgive(sender),
  })),
}

export type ActionName = keyof typeof actions
export type ActionInput<Name extends ActionName> = v.InferInput<(typeof actions)[Name]['input']>
export type ActionResult<Name extends ActionName> = Awaited<ReturnType<(typeof actions)[Name]['run']>>

export function runAction(context: AdminContext, name: string, input: unknown): Promise<unknown> {
  if (!Object.hasOwn(actions, name)) throw new AdminError(404, 'There is no such action.')
  const chosen: Action<v.GenericSchema, unknown> = actions[name as ActionName]
  return chosen.run(context, parseInput(chosen.input, input))
}

/** Only a definite no refuses: a policy must be open to change while the node is down. */
async function requireTokens({ node }: AdminContext, { tokens }: Policy): Promise<void> {
  const answers = await Promise.allSettled(tokens.map(({ address }) => inTime(readAsset(node, address))))
  const index = answers.findIndex((answer) => answer.status === 'fulfilled' && answer.value?.standard !== 'erc20')
  if (index >= 0) {
    const field = `rules.tokens.${index}.address`
    throw new AdminError(400, 'There is no ERC-20 token at this address on this chain.', { field })
  }
}
