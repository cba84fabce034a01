// EIP-5792's way to send. A batch is one operation, and so always atomic.
import { hexlify } from 'ethers'
import * as v from 'valibot'
import { toQuantity } from '../../chain/index.ts'
import * as wire from '../../chain/wire.ts'
import { ProviderError } from '../../protocol/index.ts'
import { findRepeated, submit } from '../operations/submit.ts'
import { siteSponsorOf } from '../paying/siteSponsor.ts'
import { walletCodes } from './codes.ts'
import { callFields, callOf, omissible } from './dappCalls.ts'
import { permissionsCapability } from './executionPermissions.ts'
import { chainIdParam, defineMethod, type Method, requirePermission } from './method.ts'

const maxCalls = 256

/** The standard's 4,096 bytes, written as hex. */
export const batchId = v.pipe(v.string(), v.nonEmpty('must not be empty'), v.maxLength(8194, 'is too long'))

const capabilities = v.nullish(v.record(v.string(), v.unknown()), {})
const batch = v.object({
  version: v.pipe(v.string(), v.regex(/^2\.\d+(\.\d+)?$/, 'must be 2.0.0')),
  id: v.nullish(batchId),
  from: omissible(wire.address),
  chainId: v.pipe(
    v.string(),
    v.regex(/^0x[1-9a-f][0-9a-f]*$/i, 'must be hex with no leading zeros'),
    v.transform(Number),
  ),
  atomicRequired: v.nullish(v.boolean()),
  calls: v.pipe(v.array(v.object({ ...callFields, capabilities })), v.nonEmpty('must hold a call')),
  capabilities,
})

const sendBatch = defineMethod(v.tuple([batch]), async (context, { site, signal, token }, [request]) => {
  const { accounts, networks } = context
  const { account } = requirePermission(context, site, request.from)
  const { chainId } = request
  if (!networks.find(chainId)) {
    throw new ProviderError(walletCodes.unsupportedChain, `The wallet has no network with chain id ${chainId}.`)
  }
  const { paymasterService, ...others } = request.capabilities
  for (const wanted of [others, ...request.calls.map((call) => call.capabilities)]) refuseRequired(wanted)
  const sponsor = siteSponsorOf(paymasterService, site, chainId)

  const id = request.id ?? hexlify(crypto.getRandomValues(new Uint8Array(32)))
  const plan = { calls: request.calls.map((call) => callOf(account, call)) }
  const entry = await submit(context, {
    site,
    signal,
    token,
    batchId: id,
    sponsor,
    origin: accounts.get(account),
    chainId,
    plan,
  })
  return { id: entry.batchId }
})

/** Resolves as soon as the operation is on its way. */
export const sendCalls: Method = async (context, caller, params) => {
  const repeated = findRepeated(context, caller)
  if (repeated) return { id: repeated.batchId }
  // Before the calls are parsed, so that the refusal is quick.
  if ((params as { calls?: unknown[] }[] | undefined)?.[0]?.calls?.[maxCalls] !== undefined) {
    throw new ProviderError(walletCodes.batchTooLarge, `A batch may have at most ${maxCalls} calls.`)
  }
  return sendBatch(context, caller, params)
}
sendCalls.schema = sendBatch.schema

export const getCapabilities = defineMethod(
  v.tuple([omissible(wire.address), v.nullish(v.array(chainIdParam))]),
  (context, { site }, [address, wanted]) => {
    requirePermission(context, site, address)
    const chainIds = context.networks.all.map(({ chainId }) => chainId).filter((id) => wanted?.includes(id) ?? true)
    const offered = {
      atomic: { status: 'supported' },
      paymasterService: { supported: true },
      permissions: permissionsCapability,
    }
    return Object.fromEntries(chainIds.map((id) => [toQuantity(BigInt(id)), offered]))
  },
)

function refuseRequired(wanted: Record<string, unknown>): void {
  const [name] = Object.entries(wanted).find(([, terms]) => !v.is(v.object({ optional: v.literal(true) }), terms)) ?? []
  if (name === undefined) return
  const message = `The capability ${name.slice(0, 60)} is not supported. Leave it out, or mark it optional.`
  throw new ProviderError(walletCodes.unsupportedCapability, message)
}
