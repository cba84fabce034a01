import { rm, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import * as v from 'valibot'
import type { Rpc } from '../../sdk/chain/index.ts'
import { createRpc } from '../../sdk/chain/rpc.ts'
import type { ServerProcess } from '../process/startServerProcess.ts'
import { readChainFile, writeChainFile } from './chainFile.ts'
import { startNode } from './startNode.ts'

/** Anvil makes a genesis block even when it loads one. With a fixed time the two are the same block. */
const GENESIS_TIME = 1_700_000_000
const WATCH_INTERVAL_MS = 250

type Options = { home: string; port: number; warn(message: string): void }

/** Starts a node whose chain comes from `home`, and is saved there after new blocks and at stop. */
export async function startSavedNode({ home, port, warn }: Options): Promise<ServerProcess> {
  const path = join(home, 'chain.json')
  const node = await startFromFile(path, port)
  const rpc = createRpc({ url: node.url, role: 'node' })
  const watching = new AbortController()
  let alive = true
  void node.died.then(() => {
    alive = false
    watching.abort()
  })

  let savedHead: string
  try {
    const head = await latestBlock(rpc)
    savedHead = head.hash
    // Anvil does not resume its clock. A chain that was moved ahead, to pass a recovery delay, must not go back.
    await rpc('evm_setTime', [Math.max(Math.floor(Date.now() / 1000), Number(head.timestamp))], v.unknown())
  } catch (error) {
    await node.stop()
    throw error
  }

  async function save(): Promise<void> {
    const { head, state } = await dump(rpc)
    await writeChainFile(path, state).catch((cause: NodeJS.ErrnoException) => {
      throw new Error(`The chain could not be saved to ${path} (${cause.code}).`, { cause })
    })
    savedHead = head
  }

  async function saveNewBlocks(): Promise<void> {
    let lastWarning = ''
    while (await sleep(WATCH_INTERVAL_MS, true, { signal: watching.signal }).catch(() => false)) {
      // A node that does not answer has died, which is reported elsewhere.
      const head = await latestBlock(rpc).catch(() => undefined)
      if (!head || head.hash === savedHead) continue
      await save().catch(({ message }: Error) => {
        if (message !== lastWarning) warn(message)
        lastWarning = message
      })
    }
  }
  const watcher = saveNewBlocks()

  return {
    ...node,
    async stop() {
      watching.abort()
      await watcher
      try {
        // Even without a new block: `anvil_setBalance` and its like mine none.
        if (alive) await save()
      } finally {
        await node.stop()
      }
    },
  }
}

async function startFromFile(path: string, port: number): Promise<ServerProcess> {
  const args = ['--timestamp', `${GENESIS_TIME}`]
  const state = await readChainFile(path)
  if (!state) return startNode({ port, args })

  // Loaded before the port opens, so that a wallet which is still running never sees an empty chain.
  const unpacked = `${path}.unpacked`
  try {
    await writeFile(unpacked, state)
    return await startNode({ port, args: [...args, '--load-state', unpacked] }).catch((cause: Error) => {
      throw new Error(`${cause.message.replace(/\.$/, '')} while loading ${path}.`, { cause })
    })
  } finally {
    await rm(unpacked, { force: true })
  }
}

/** Anvil reads blocks and accounts at different moments, so a dump across a new block is taken again. */
async function dump(rpc: Rpc, retries = 3): Promise<{ head: string; state: Buffer }> {
  const { hash } = await latestBlock(rpc)
  const hex = await rpc('anvil_dumpState', [], v.string())
  if (retries > 0 && (await latestBlock(rpc)).hash !== hash) return dump(rpc, retries - 1)
  return { head: hash, state: Buffer.from(hex.slice(2), 'hex') }
}

function latestBlock(rpc: Rpc): Promise<{ hash: string; timestamp: string }> {
  return rpc('eth_getBlockByNumber', ['latest', false], v.object({ hash: v.string(), timestamp: v.string() }))
}
