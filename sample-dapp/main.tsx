import { render } from 'preact'
import { fetchConfig } from 'sparekey/chain'
import { discoverWallets } from 'sparekey/client'
import { Alert } from './page/Alert.tsx'
import { App } from './page/App.tsx'
import { describeError } from './page/describeError.ts'
import { Frame } from './page/Frame.tsx'
import { createWalletChoice } from './wallets/walletChoice.ts'
import './styles/main.css'

const root = document.getElementById('app') as HTMLElement
const wallets = createWalletChoice(discoverWallets)

fetchConfig('config.json').then(
  (config) => render(<App config={config} wallets={wallets} />, root),
  (error: unknown) =>
    render(
      <Frame>
        <Alert>{describeError(error)}</Alert>
      </Frame>,
      root,
    ),
)
