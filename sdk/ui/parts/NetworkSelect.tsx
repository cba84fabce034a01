import type { VNode } from 'preact'
import type { UnlockedState } from '../../wallet/index.ts'
import { useCommands } from '../shell.ts'
import { Select } from './Select.tsx'

/** Nothing while there is only one network. */
export function NetworkSelect({ state: { network, networks } }: { state: UnlockedState }): VNode | null {
  const { selectNetwork } = useCommands()
  const options = networks.map(({ chainId, name }) => [chainId, name] as const)
  return networks.length > 1 ? (
    <Select label="Network" value={network.chainId} options={options} onChange={selectNetwork} />
  ) : null
}
