import { type Address, defineFromSignatures, type Hex, isSameAddress } from '../chain/index.ts'
import type { Key } from '../keys/index.ts'
import { type EntryPointVersion, entryPoints } from './entryPoint.ts'
import { toSignable } from './operation.ts'
import type { Route } from './route.ts'
import type { Call, SmartAccount } from './smartAccount.ts'

export interface SimpleAccountOptions {
  /** A SimpleAccountFactory that was built for the route's EntryPoint. */
  factory: Address
  /** The owner. SimpleAccount checks plain ECDSA signatures only. */
  key: Key
  /** The factory's salt; 0 by default. */
  index?: bigint
}

const factoryContract = /* @__PURE__ */ defineFromSignatures([
  'function getAddress(address owner, uint256 salt) view returns (address)',
  'function accountImplementation() view returns (address)',
  'function createAccount(address owner, uint256 salt)',
])
const accountContract = /* @__PURE__ */ defineFromSignatures([
  'function entryPoint() view returns (address)',
  'function execute(address to, uint256 value, bytes data)',
])
const batchV06 = /* @__PURE__ */ defineFromSignatures(['function executeBatch(address[], bytes[])'])
const batchV07 = /* @__PURE__ */ defineFromSignatures(['function executeBatch(address[], uint256[], bytes[])'])
const batchV08 = /* @__PURE__ */ defineFromSignatures([
  'function executeBatch((address to, uint256 value, bytes data)[])',
])

/**
 * The official SimpleAccount of the route's EntryPoint, whether or not it exists yet.
 * @throws If the factory is missing or serves another EntryPoint, or the key is not an EOA's.
 */
export async function simpleAccount(
  { node, version }: Pick<Route, 'node' | 'version'>,
  { factory, key, index = 0n }: SimpleAccountOptions,
): Promise<SmartAccount> {
  if (key.stubSignature.length !== 2 + 65 * 2) throw new Error("Only an EOA's key can own a SimpleAccount.")

  const [address, entryPoint] = await Promise.all([
    factoryContract.read(node, factory, 'getAddress', [key.id, index]),
    factoryContract
      .read(node, factory, 'accountImplementation', [])
      .then((code) => accountContract.read(node, code, 'entryPoint', [])),
  ])
  if (!isSameAddress(entryPoint, entryPoints[version])) {
    throw new Error(
      `The factory at ${factory} makes accounts for the EntryPoint at ${entryPoint}, not for v${version}.`,
    )
  }

  return {
    address,
    creation: { factory, factoryData: factoryContract.encodeCall('createAccount', [key.id, index]) },
    stubSignature: key.stubSignature,
    encodeCalls: (calls) => encodeCalls(calls, version),
    sign: (operation, domain) => key.sign(toSignable(operation, domain)),
  }
}

function encodeCalls(calls: readonly Call[], version: EntryPointVersion): Hex {
  const [only] = calls
  if (only && calls.length === 1) return accountContract.encodeCall('execute', [only.to, only.value, only.data])
  if (version === '0.8') return batchV08.encodeCall('executeBatch', [calls])

  const targets = calls.map(({ to }) => to)
  const values = calls.map(({ value }) => value)
  const data = calls.map((call) => call.data)
  if (version === '0.7') return batchV07.encodeCall('executeBatch', [targets, values, data])
  if (calls.some(({ value }) => value)) {
    throw new Error(
      "A SimpleAccount of v0.6 cannot send the network's coin in a batch. Send each such call on its own.",
    )
  }
  return batchV06.encodeCall('executeBatch', [targets, data])
}
