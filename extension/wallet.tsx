// The extension's one page: its toolbar popup, its approval window, or a tab.
import { render } from 'preact'
import browser from 'webextension-polyfill'
import { fetchConfig } from '../sdk/chain/index.ts'
import { Failure, WalletScreens } from '../sdk/ui/index.ts'
import { connectToEngine } from './remoteWallet.ts'
import { activateTab, TabStatus } from './TabStatus.tsx'
import './wallet.css'

const query = new URLSearchParams(location.search)
const isPopup = query.get('view') === 'popup'
document.body.classList.toggle('popup', isPopup)

async function moveToTab(search: string): Promise<void> {
  await browser.tabs.create({ url: `wallet.html${search}` })
  window.close()
}

try {
  const [wallet, { hostUrl }, activeOrigin] = await Promise.all([
    connectToEngine(),
    fetchConfig('config.json'),
    isPopup ? activateTab() : undefined,
  ])
  render(
    <>
      {isPopup && <TabStatus origin={activeOrigin} onOpenTab={() => moveToTab('')} />}
      <main>
        <WalletScreens
          wallet={wallet}
          hostOrigin={new URL(hostUrl).origin}
          alone
          startCreating={query.has('create')}
          onCreate={isPopup ? () => moveToTab('?create') : undefined}
        />
      </main>
    </>,
    document.body,
  )
} catch (error) {
  render(<Failure reason={(error as Error).message} />, document.body)
}
