import * as v from 'valibot'
import { type Network, networkSchema } from '../sdk/chain/config.ts'
import type { RecordFormat } from '../sdk/wallet/storage/record.ts'

/** What the user chose at the first run, where `config.json` names no network. */
export const firstNetworkFormat: RecordFormat<Network | undefined> = {
  name: 'firstNetwork',
  version: 1,
  schema: v.optional(networkSchema),
  initial: undefined,
}
