import type { VNode } from 'preact'
import type { Preset } from '../../wallet/networkSetup/knownChains.ts'
import { MenuItem } from '../parts/Menu.tsx'

export function Presets({ presets, go }: { presets: readonly Preset[]; go(preset: Preset): () => void }): VNode {
  return (
    <section aria-label="Presets">
      <h2>Not contacted until you add them</h2>
      <div class="list">
        {presets.map((preset) => (
          <MenuItem key={preset.chainId} icon="globe" title={preset.name} onClick={go(preset)}>
            Chain {preset.chainId}
            {!preset.bundlerUrl && ', with a bundler of your own'}
          </MenuItem>
        ))}
      </div>
    </section>
  )
}
