import { useSignal } from '@preact/signals'
import type { VNode } from 'preact'
import type { Network, PaymasterSettings } from '../../chain/index.ts'
import type { Offers } from '../../userop/index.ts'
import { suggestedPaymasters } from '../../wallet/networkSetup/suggestedPaymasters.ts'
import { type TypedPaymaster, typedPaymasterOf } from '../../wallet/networkSetup/typedPaymaster.ts'
import { Button, TaskButton } from '../parts/Button.tsx'
import { Field } from '../parts/Field.tsx'
import { FormScreen } from '../parts/FormScreen.tsx'
import { Select } from '../parts/Select.tsx'
import { usePage } from '../parts/usePage.ts'
import { useCommands } from '../shell.ts'
import { PaymasterFindings } from './PaymasterFindings.tsx'

const dialects = [
  ['erc7677', 'ERC-7677: most providers'],
  ['nero', 'NERO'],
  ['startale', 'Startale'],
] as const

interface EditPaymasterProps {
  network: Network
  /** That of the wallet's configuration. */
  usual: PaymasterSettings | undefined
  onBack(): void
}

export function EditPaymaster({ network, usual, onBack }: EditPaymasterProps): VNode {
  const { checkPaymaster, setPaymaster } = useCommands()
  const { chainId, currency, paymaster } = network
  const first = typedPaymasterOf(paymaster)
  const url = useSignal(first.url)
  const dialect = useSignal(first.dialect)
  const apiKey = useSignal(first.apiKey)
  const policyId = useSignal(first.policyId)
  const spender = useSignal(first.spender)
  const [checked, go] = usePage<{ typed: TypedPaymaster; offers: Offers } | undefined>(undefined)
  const suggested = suggestedPaymasters[chainId]
  const host = URL.canParse(url.value) && new URL(url.value).host
  const choose = (choice: TypedPaymaster | 'none' | 'default') => () => setPaymaster(chainId, choice).then(onBack)

  function fill(typed: TypedPaymaster): void {
    url.value = typed.url
    dialect.value = typed.dialect
    apiKey.value = typed.apiKey
    policyId.value = typed.policyId
    spender.value = typed.spender
  }

  async function check(): Promise<void> {
    const typed = {
      url: url.value,
      dialect: dialect.value,
      apiKey: apiKey.value,
      policyId: policyId.value,
      spender: spender.value,
    }
    go({ typed, offers: await checkPaymaster(chainId, typed) })()
  }

  if (checked) {
    const { typed, offers } = checked
    return (
      <FormScreen
        key="checked"
        title="What it offers"
        action="Use this paymaster"
        submit={choose(typed)}
        onBack={go(undefined)}
      >
        <PaymasterFindings host={new URL(typed.url).host} offers={offers} />
      </FormScreen>
    )
  }
  return (
    <FormScreen title="Paymaster" action="Check" submit={check} onBack={onBack}>
      <p class="card">
        A paymaster pays your fees on {network.name}, for free or for a token. <strong>{host || 'It'}</strong> will see
        your IP address, your account and each operation that you review, even one that you reject or pay for in{' '}
        {currency}.
      </p>
      {suggested && suggested.url !== url.value && (
        <Button onClick={() => fill(typedPaymasterOf(suggested))}>Fill in {suggested.operator}'s paymaster</Button>
      )}
      <Field label="Paymaster URL" value={url} />
      <Select
        label="Dialect"
        value={dialects.findIndex(([name]) => name === dialect.value)}
        options={dialects.map(([, text], place) => [place, text] as const)}
        onChange={(place) => {
          dialect.value = dialects[place]?.[0] ?? 'erc7677'
        }}
      />
      <Field
        label="API key"
        value={apiKey}
        hint="If it needs one. Kept unencrypted in this browser, and encrypted in a backup."
      />
      <Field label="Policy id" value={policyId} hint="If its operator gave you one." />
      <Field
        label="Spender"
        value={spender}
        hint="The contract that takes your tokens. Only NERO's dialect needs it."
      />
      {paymaster && (
        <TaskButton look="link" work={choose('none')}>
          Remove the paymaster
        </TaskButton>
      )}
      {usual && JSON.stringify(typedPaymasterOf(usual)) !== JSON.stringify(first) && (
        <TaskButton look="link" work={choose('default')}>
          Go back to the default, {new URL(usual.url).host}
        </TaskButton>
      )}
    </FormScreen>
  )
}
