import type { Call } from '../../account/index.ts'
import { fileRegistryAbi, fileRegistryAddress } from '../../as2/index.ts'
import { defineContract, type Hex, isSameAddress } from '../../chain/index.ts'
import type { Effect } from '../storage/activity.ts'

const fileRegistry = defineContract(fileRegistryAbi)

export function effectOf({ to, value, data }: Call): Effect {
  if (data === '0x') return { type: 'send', to, value }
  const file = isSameAddress(to, fileRegistryAddress) && value === 0n && fileRegistry.decodeCall('certify', data)
  if (file) return { type: 'certifyFile', hash: file[0], size: file[1] }
  return { type: 'unknownCall', to, value, selector: data.slice(0, 10) as Hex, bytes: data.length / 2 - 1 }
}
