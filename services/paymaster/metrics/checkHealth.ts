import type { NodeClient } from '../../../sdk/chain/index.ts'
import type { Database } from '../database/index.ts'
import { inTime } from '../inTime.ts'
import type { Ledger } from '../ledger/index.ts'

export interface HealthSource {
  database: Database
  node: NodeClient
  ledger: Ledger
  /** How far the ledger may be behind the node. 100 blocks by default. */
  maxLagBlocks?: number
}

export interface Health {
  status: 'ok' | 'failing'
  checks: { database: boolean; node: boolean; follower: boolean }
  /** Null unless both the database and the node answer. */
  lagBlocks: number | null
  /** In our own words: anyone may read them, and a driver's could hold a URL with its password. */
  causes: string[]
}

export async function checkHealth({ database, node, ledger, maxLagBlocks = 100 }: HealthSource): Promise<Health> {
  const settledBlock = (): number => Math.max(0, ...ledger.settle.trail().map(({ number }) => Number(number)))
  const [settled, tip] = await Promise.allSettled([
    inTime(database.query('select 1').then(settledBlock)),
    inTime(node.blockNumber()),
  ])
  const causes: string[] = []
  if (settled.status === 'rejected') causes.push('The database does not answer.')
  if (tip.status === 'rejected') causes.push('The node does not answer.')
  const lagBlocks =
    settled.status === 'fulfilled' && tip.status === 'fulfilled' ? Math.max(0, Number(tip.value) - settled.value) : null
  if (lagBlocks !== null && lagBlocks > maxLagBlocks) causes.push(`The ledger is ${lagBlocks} blocks behind the node.`)
  return {
    status: causes.length === 0 ? 'ok' : 'failing',
    checks: {
      database: settled.status === 'fulfilled',
      node: tip.status === 'fulfilled',
      follower: lagBlocks !== null && lagBlocks <= maxLagBlocks,
    },
    lagBlocks,
    causes,
  }
}
