import { readFileSync } from 'node:fs'
import { AbiCoder, concat, Interface, type InterfaceAbi, type Signer, toQuantity } from 'ethers'
import * as v from 'valibot'
import { type Address, createNodeClient, type Hex, type NodeClient } from '../../sdk/chain/index.ts'
import * as wire from '../../sdk/chain/wire.ts'
import { deployEntryPoints, entryPointVersions } from '../../services/devnet/deployEntryPoints.ts'
import { startTestNode } from '../../test/devnetNode.ts'
import { compile } from './compile.ts'

const receipt = v.object({
  status: wire.quantity,
  gasUsed: wire.quantity,
  contractAddress: v.nullable(wire.address),
  logs: v.array(wire.log),
})
type Receipt = v.InferOutput<typeof receipt>

/** The chain on which every account is measured. */
export type Arena = {
  node: NodeClient
  /** The bundler's key, which also deploys. */
  signer: Signer
  /** Funded EOAs, all different, so that no access is warm for one account and cold for another. */
  beneficiary: Address
  recipient: Address
  recoverer: Address
  token: Address
  send(to: Address | undefined, data: Hex): Promise<Receipt>
  /** Constructor arguments are all addresses. */
  deploy(creationCode: Hex, ...args: Address[]): Promise<Address>
  /** Gives ether and more tokens than are ever sent: emptying a balance would earn a refund. */
  fund(address: Address): Promise<void>
}

/** Runs `contest` on a new chain with Prague's rules, the three EntryPoints and a token. */
export async function inArena<Result>(contest: (arena: Arena) => Promise<Result>): Promise<Result> {
  const { nodeUrl, signer, stop } = await startTestNode({ hardfork: 'prague' })
  try {
    const node = createNodeClient(nodeUrl)
    const eoas = v.tuple([wire.address, wire.address, wire.address, wire.address])
    const [from, beneficiary, recipient, recoverer] = await node.rpc('eth_accounts', [], eoas)

    async function send(to: Address | undefined, data: Hex): Promise<Receipt> {
      const mined = await node.rpc(
        'eth_sendTransactionSync',
        [{ from, to, data, gas: toQuantity(12_000_000) }],
        receipt,
      )
      if (mined.status !== 1n) throw new Error(`A transaction to ${to ?? 'create a contract'} reverted.`)
      return mined
    }
    async function deploy(creationCode: Hex, ...args: Address[]): Promise<Address> {
      const tail = AbiCoder.defaultAbiCoder().encode(Array(args.length).fill('address'), args)
      return (await send(undefined, concat([creationCode, tail]) as Hex)).contractAddress as Address
    }

    await deployEntryPoints(signer, entryPointVersions())
    const token = await deploy(compile('Token.sol', ['Token']).Token)
    async function fund(address: Address): Promise<void> {
      await node.rpc('anvil_setBalance', [address, toQuantity(10n ** 18n)], v.unknown())
      await send(token, encodeCall('mint(address,uint256)', address, 10n ** 20n))
    }
    // A first balance costs the sender 17,100 gas more, whatever its account.
    await fund(recipient)
    return await contest({ node, signer, beneficiary, recipient, recoverer, token, send, deploy, fund })
  } finally {
    await stop()
  }
}

export function encodeCall(signature: string, ...args: unknown[]): Hex {
  return new Interface([`function ${signature}`]).encodeFunctionData(signature, args) as Hex
}

export function readArtifact(path: string | URL): { abi: InterfaceAbi; bytecode: Hex } {
  return JSON.parse(readFileSync(path, 'utf8'))
}
