import * as v from 'valibot'
import { createRpc } from '../sdk/chain/rpc.ts'
import { entryPoints } from '../sdk/userop/index.ts'

type Bundler = { bundlerUrl: string }

/** Calls one of Alto's `debug_bundler_` methods. */
export function controlBundler({ bundlerUrl }: Bundler, method: string, ...params: unknown[]): Promise<unknown> {
  return createRpc({ url: bundlerUrl, role: 'bundler' })(`debug_bundler_${method}`, params, v.unknown())
}

/** The v0.7 operations that wait in the bundler's pool. */
export async function heldOperations(bundler: Bundler): Promise<Record<string, string>[]> {
  return (await controlBundler(bundler, 'dumpMempool', entryPoints['0.7'])) as Record<string, string>[]
}

/** Keeps the bundler from bundling while `work` runs. */
export async function holdBundles(bundler: Bundler, work: () => Promise<void>): Promise<void> {
  await controlBundler(bundler, 'setBundlingMode', 'manual')
  await work().finally(() => controlBundler(bundler, 'setBundlingMode', 'auto'))
}
