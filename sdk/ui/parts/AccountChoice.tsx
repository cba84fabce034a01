import type { VNode } from 'preact'
import type { Address } from '../../chain/index.ts'
import type { AccountRecord } from '../../wallet/index.ts'
import { AccountLabel } from './Identity.tsx'

interface AccountChoiceProps {
  accounts: AccountRecord[]
  chosen: Address
  onChoose(address: Address): void
}

export function AccountChoice({ accounts, chosen, onChoose }: AccountChoiceProps): VNode {
  return (
    <fieldset class="list" aria-label="Account">
      {accounts.map((account) => (
        <label key={account.address} class="row choice">
          <AccountLabel account={account} />
          <input
            type="radio"
            name="account"
            checked={account.address === chosen}
            onChange={() => onChoose(account.address)}
          />
        </label>
      ))}
    </fieldset>
  )
}
