// Safe 1.4.1 with its ERC-4337 module, alone and with Zodiac's Delay module for recovery.
import { createRequire } from 'node:module'
import { fileURLToPath } from 'node:url'
import { AbiCoder, concat, dataLength, dataSlice, solidityPacked, TypedDataEncoder } from 'ethers'
import { ensureInstalled } from '../../scripts/install.mjs'
import type { Call } from '../../sdk/account/index.ts'
import { type Address, type Hex, parseAddress, zeroAddress } from '../../sdk/chain/index.ts'
import { entryPoints, type Operation, toPacked } from '../../sdk/userop/index.ts'
import { type Arena, encodeCall, readArtifact } from './arena.ts'
import { type Contestant, RECOVERY_DELAY_SECONDS } from './contestant.ts'

const folder = new URL('safe/', import.meta.url)
const EXECUTE = 'executeUserOp(address,uint256,bytes,uint8)'
const [CALL, DELEGATE_CALL] = [0, 1]

/** Installs the packages in safe/ if they are missing. It may end the process, so call it before starting a node. */
export function installSafe(): void {
  ensureInstalled(fileURLToPath(folder))
}

export async function enterSafes(arena: Arena): Promise<Contestant[]> {
  const { deploy } = arena
  const singleton = await deploy(safeCode('safe-contracts', 'Safe'))
  const enabler = await deploy(safeCode('safe-4337', 'SafeModuleSetup'))
  const module = await deploy(safeCode('safe-4337', 'Safe4337Module'), entryPoints['0.7'])
  const enabling = encodeCall('enableModules(address[])', [module])

  const safe: Contestant = {
    name: 'Safe 1.4.1',
    version: '0.7',
    factory: await deploy(safeCode('safe-contracts', 'proxies/SafeProxyFactory')),
    factoryData(owner) {
      const signature = 'setup(address[],uint256,address,bytes,address,address,uint256,address)'
      const setup = encodeCall(signature, [owner], 1, enabler, enabling, module, zeroAddress, 0, zeroAddress)
      return encodeCall('createProxyWithNonce(address,bytes,uint256)', singleton, setup, 0)
    },
    callData: ({ to, value, data }) => encodeCall(EXECUTE, to, value, data, CALL),
    sign(owner, operation, { chainId }) {
      const { serialized } = owner.signingKey.sign(safeOperationHash(operation, { chainId, verifyingContract: module }))
      return solidityPacked(['uint48', 'uint48', 'bytes'], [0, 0, serialized]) as Hex
    },
  }
  return [safe, { ...safe, name: 'Safe 1.4.1 with Zodiac Delay', withRecoverer: await deployDelay(arena) }]
}

/** The module's address follows from the Safe's, so it cannot be in the Safe's setup: the first call adds it. */
async function deployDelay({ node, deploy, recoverer }: Arena): Promise<Contestant['withRecoverer']> {
  const multiSend = await deploy(safeCode('safe-contracts', 'libraries/MultiSend'))
  const original = await deploy(zodiacCode('Delay'))
  const cloner = await deploy(zodiacCode('ModuleProxyFactory'))

  return async (safe, payment) => {
    const settings = AbiCoder.defaultAbiCoder().encode(
      ['address owner', 'address avatar', 'address target', 'uint256 cooldown', 'uint256 expiration'],
      [safe, safe, safe, RECOVERY_DELAY_SECONDS, 0],
    )
    const data = encodeCall('deployModule(address,bytes,uint256)', original, encodeCall('setUp(bytes)', settings), 0)
    const delay = parseAddress(dataSlice(await node.call({ to: cloner, data }), -20))
    const enable = (to: Address, key: Address): Call => ({
      to,
      value: 0n,
      data: encodeCall('enableModule(address)', key),
    })
    const calls = [{ to: cloner, value: 0n, data }, enable(safe, delay), enable(delay, recoverer), payment]
    const batch = encodeCall('multiSend(bytes)', concat(calls.map(packCall)))
    return { callData: encodeCall(EXECUTE, multiSend, 0, batch, DELEGATE_CALL), callGasLimit: 400_000n }
  }
}

function packCall({ to, value, data }: Call): string {
  return solidityPacked(['uint8', 'address', 'uint256', 'uint256', 'bytes'], [CALL, to, value, dataLength(data), data])
}

function safeOperationHash(operation: Operation, domain: { chainId: number; verifyingContract: Address }): string {
  const fields = {
    safe: 'address',
    nonce: 'uint256',
    initCode: 'bytes',
    callData: 'bytes',
    verificationGasLimit: 'uint128',
    callGasLimit: 'uint128',
    preVerificationGas: 'uint256',
    maxPriorityFeePerGas: 'uint128',
    maxFeePerGas: 'uint128',
    paymasterAndData: 'bytes',
    validAfter: 'uint48',
    validUntil: 'uint48',
    entryPoint: 'address',
  }
  const types = { SafeOp: Object.entries(fields).map(([name, type]) => ({ name, type })) }
  const scope = { safe: operation.sender, validAfter: 0, validUntil: 0, entryPoint: entryPoints['0.7'] }
  return TypedDataEncoder.hash(domain, types, { ...operation, ...toPacked(operation, '0.7'), ...scope })
}

function safeCode(name: string, contract: string): Hex {
  const artifact = `${contract}.sol/${contract.split('/').at(-1)}.json`
  return readArtifact(new URL(`node_modules/@safe-global/${name}/build/artifacts/contracts/${artifact}`, folder))
    .bytecode
}

function zodiacCode(contract: string): Hex {
  return createRequire(folder)(`./node_modules/@gnosis.pm/zodiac/dist/cjs/initData/${contract}.js`).initCode
}
