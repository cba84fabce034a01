// The extension's one page: its toolbar popup, its approval window, or a tab.
import { render } from 'preact'
import browser from 'webextension-polyfill'
import type { Network } from '../sdk/chain/index.ts'
import { Failure, type StartPage, WalletScreens } from '../sdk/ui/index.ts'
import { AlertSettings } from './AlertSettings.tsx'
import { readConfig } from './readConfig.ts'
import { connectToEngine } from './remoteWallet.ts'
import { switchThisTab, TabStatus } from './TabStatus.tsx'
import './wallet.css'

const query = new URLSearchParams(location.search)
const isPopup = query.get('view') === 'popup'
if (isPopup) {
  document.body.classList.add('popup')
  // A popup takes its size from its content. Browsers allow 600 pixels, less on a small screen.
  document.body.style.height = `${Math.min(600, screen.availHeight - 100)}px`
}

async function moveToTab(search: string): Promise<void> {
  await browser.tabs.create({ url: `wallet.html${search}` })
  window.close()
}

async function askForNetwork(choose: (network: Network) => Promise<void>): Promise<void> {
  // A popup would close, and lose its form, when the user leaves it to copy a URL.
  if (isPopup) return moveToTab('')
  const { FirstNetwork } = await import('../sdk/ui/settings/FirstNetwork.tsx')
  render(
    <main>
      <div class="wallet">
        <FirstNetwork choose={choose} />
      </div>
    </main>,
    document.body,
  )
}

async function showWallet(): Promise<void> {
  const [wallet, config, tab] = await Promise.all([
    connectToEngine(),
    readConfig(askForNetwork),
    isPopup ? switchThisTab() : undefined,
  ])
  render(
    <>
      {isPopup && <TabStatus initial={tab} onOpenTab={() => moveToTab('')} />}
      <main>
        <WalletScreens
          wallet={wallet}
          config={config}
          alone
          startPage={(query.get('page') as StartPage | null) ?? undefined}
          openInTab={isPopup ? (page) => moveToTab(`?page=${page}`) : undefined}
          alerts={<AlertSettings />}
        />
      </main>
    </>,
    document.body,
  )
}

// Not awaited: a part that is loaded on demand imports this file's chunk, and each would wait for the other.
showWallet().catch((error: Error) => render(<Failure reason={error.message} />, document.body))
