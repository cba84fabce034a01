import type { VNode } from 'preact'
import type { Wallet } from 'sparekey/client'
import { Alert } from '../page/Alert.tsx'
import { Button } from '../page/Button.tsx'
import { Icon } from '../page/Icon.tsx'
import type { WalletChoice } from './walletChoice.ts'

export function WalletChooser({ wallets, hostUrl }: { wallets: WalletChoice; hostUrl: string }): VNode {
  const chosen = wallets.chosen.value
  return (
    <div class="card chooser">
      <h2 class="caption" id="wallet-caption">
        Wallet
      </h2>
      {chosen ? (
        <>
          <div class="wallet-options" role="radiogroup" aria-labelledby="wallet-caption">
            {wallets.available.value.map((wallet) => (
              <label class="wallet-option" key={wallet.info.uuid}>
                <WalletIcon wallet={wallet} />
                <bdi>{wallet.info.name}</bdi>
                <input
                  type="radio"
                  name="wallet"
                  checked={wallet.info.uuid === chosen.info.uuid}
                  onChange={() => wallets.choose(wallet)}
                />
              </label>
            ))}
          </div>
          <Connection wallets={wallets} />
        </>
      ) : (
        <NoWallet hostUrl={hostUrl} />
      )}
    </div>
  )
}

function Connection({ wallets }: { wallets: WalletChoice }): VNode {
  const account = wallets.account.value
  if (account) {
    return (
      <dl class="fact">
        <dt class="caption">Your account</dt>
        <dd>
          <code>{account}</code>
        </dd>
      </dl>
    )
  }
  return (
    <>
      {wallets.error.value && <Alert>{wallets.error.value}</Alert>}
      <Button busy={wallets.connecting.value} onClick={wallets.connect}>
        Connect
      </Button>
      {wallets.connecting.value && <progress aria-label="Waiting for approval" />}
      <p class="quiet">{wallets.connecting.value ? 'Answer the request in your wallet.' : 'Needed only to sign.'}</p>
    </>
  )
}

/** A remote icon would tell its server of every visit, and only inside an `img` can an SVG run no script. */
function WalletIcon({ wallet: { info } }: { wallet: Wallet }): VNode {
  return info.icon.startsWith('data:image/') ? <img src={info.icon} alt="" /> : <Icon name="wallet" />
}

function NoWallet({ hostUrl }: { hostUrl: string }): VNode {
  return (
    <>
      <p class="strong">No wallet found</p>
      <p class="quiet">
        To sign, click the Sparekey extension’s icon in your browser’s toolbar. With nothing installed,{' '}
        <a href={hostUrl} target="_blank" rel="noreferrer">
          open the Sparekey host
        </a>
        .
      </p>
      <p class="quiet">Checking a file works without one.</p>
    </>
  )
}
