import type { VNode } from 'preact'
import { Alert } from '../page/Alert.tsx'
import { Button } from '../page/Button.tsx'
import { Icon } from '../page/Icon.tsx'
import type { WalletChoice } from '../wallets/walletChoice.ts'
import { ActivityBar } from './ActivityBar.tsx'
import type { FileCheck } from './fileCheck.ts'
import { formatSize, visibleName } from './fileText.ts'
import { isSignedBy, Verdict } from './Verdict.tsx'

/** A file, what the chain says of it, and the way to sign it. */
export function FileSheet({ check, wallets }: { check: FileCheck; wallets: WalletChoice }): VNode {
  const digest = check.digest.value
  const records = check.records.value
  const activity = check.activity.value
  const transaction = check.transaction.value
  const error = check.error.value
  const account = wallets.account.value
  const busy = activity !== undefined

  return (
    <section class="card sheet" aria-label="Result">
      <div class="sheet-part">
        <div class="media">
          <span class="tile">
            <Icon name="file" />
          </span>
          <div>
            <p class="file-name">
              <bdi>{visibleName(check.file.name)}</bdi>
            </p>
            <p class="quiet">{formatSize(check.file.size)}</p>
          </div>
        </div>
        {digest && <Fact name="SHA-256" value={digest.hash.slice(2)} />}
      </div>

      {records && <Verdict records={records} account={account} busy={busy} onMore={check.read} />}

      <div class="sheet-part">
        {error && <Alert>{error}</Alert>}
        <ActivityBar activity={activity} fileSize={check.file.size} signed={transaction !== undefined} />
        {transaction && <Fact name="Transaction" value={transaction} />}
        {records && (
          <div class="action-row">
            <p class="quiet">
              {isSignedBy(records, account)
                ? 'You have signed this file. Signing again adds another record.'
                : 'Your address, the hash, the size and the time become public for good. The name and content do not.'}
            </p>
            <Button primary={!isSignedBy(records, account)} busy={busy} onClick={() => check.sign(wallets)}>
              <Icon name="pen" />
              Sign this file
            </Button>
          </div>
        )}
        {error && !records && <Button onClick={check.read}>Try again</Button>}
      </div>
    </section>
  )
}

function Fact({ name, value }: { name: string; value: string }): VNode {
  return (
    <dl class="fact">
      <dt class="caption">{name}</dt>
      <dd>
        <code>{value}</code>
      </dd>
    </dl>
  )
}
