import type { VNode } from 'preact'
import type { Config } from 'sparekey/chain'
import { FileDesk } from '../files/FileDesk.tsx'
import { WalletChooser } from '../wallets/WalletChooser.tsx'
import type { WalletChoice } from '../wallets/walletChoice.ts'
import { Frame } from './Frame.tsx'

export function App({ config, wallets }: { config: Config; wallets: WalletChoice }): VNode {
  const [network] = config.networks
  return (
    <Frame networkName={network.name}>
      <div class="intro">
        <h1>Sign a document. Let anyone check it.</h1>
        <p>See who signed a file and when, or add your own signature.</p>
      </div>
      <div class="columns">
        <FileDesk network={network} wallets={wallets} />
        <aside>
          <WalletChooser wallets={wallets} hostUrl={config.hostUrl} />
        </aside>
      </div>
    </Frame>
  )
}
