import type { VNode } from 'preact'
import { Button } from '../../../../../sdk/ui/parts/Button.tsx'
import { Warning } from '../../../../../sdk/ui/parts/Notice.tsx'
import { Check, Choice, Input } from '../parts/Fields.tsx'
import { Card } from '../parts/Layout.tsx'
import { useService } from '../service.ts'
import { type LimitDraft, newLimit, newToken, type PolicyDraft, type TokenDraft } from './policyDraft.ts'

interface Editing<Draft> {
  draft: Draft
  edit(edits: Partial<Draft>): void
}

/** The props that tie a field to one key of a draft. */
function binder<Draft>({ draft, edit }: Editing<Draft>) {
  return <Key extends keyof Draft>(key: Key) => ({
    value: draft[key],
    onChange: (value: Draft[Key]) => edit({ [key]: value } as never),
  })
}

export function PolicyFields({ draft, edit }: Editing<PolicyDraft>): VNode {
  const { currency } = useService()
  const bind = binder({ draft, edit })
  const isUnbounded = draft.freeGas === 'all' && !draft.dailyCap && !draft.limits.some(({ per }) => per === 'project')
  return (
    <div class="sections">
      <Card title="Name and access" about="Who may ask for quotes.">
        <div class="form">
          <div class="pair">
            <Input label="Name" name="name" hint="Only admins see it." {...bind('name')} />
            <Input
              label="Sponsor's name"
              name="sponsorName"
              hint="Wallets show it. Optional."
              {...bind('sponsorName')}
            />
          </div>
          <Check label="Public" hint="Its id is enough, so a page needs no API key." {...bind('isPublic')} />
          <Input
            label="Allowed origins"
            name="allowedOrigins"
            kind="lines"
            placeholder="https://wallet.example"
            hint="One on each line, for requests with no key; empty allows all. Only browsers are held to it."
            {...bind('allowedOrigins')}
          />
        </div>
      </Card>

      <Card title="Free gas" about="You pay the fee. Limits count what all of the project's policies sponsor.">
        <div class="form">
          <Choice
            label="Sponsor"
            options={{ none: 'Nobody', all: 'Every account', listed: 'Listed accounts' }}
            {...bind('freeGas')}
          />
          {draft.freeGas === 'listed' && (
            <Input
              label="Accounts"
              name="freeGas.addresses"
              kind="lines"
              hint="One on each line."
              {...bind('addresses')}
            />
          )}
          {draft.freeGas !== 'none' && (
            <Repeated noun="limit" blank={newLimit} Fields={LimitFields} {...bind('limits')} />
          )}
          {isUnbounded && (
            <Warning>
              Accounts cost nothing to make. Without a project limit or a daily cap, anyone can drain the deposit.
            </Warning>
          )}
        </div>
      </Card>

      <Card title="Tokens" about="The account pays you in a token, and you pay the gas.">
        <div class="form">
          <Repeated noun="token" blank={newToken} Fields={TokenFields} {...bind('tokens')} />
          <Check
            label="Prepay only"
            hint="Gives no credit. An account then needs an allowance before its first operation."
            {...bind('prepayOnly')}
          />
          <Input
            label="Credit cap"
            name="creditCapWei"
            kind="number"
            unit={currency}
            hint="The most gas that the project's accounts may owe at once."
            {...bind('creditCap')}
          />
        </div>
      </Card>

      <Card title="Bounds" about="These hold however an operation is paid for. An empty one is no bound.">
        <div class="form">
          <div class="pair">
            <Input label="Daily cap" name="dailyCapWei" kind="number" unit={currency} {...bind('dailyCap')} />
            <Input label="Highest gas price" name="maxGasPriceWei" kind="number" unit="gwei" {...bind('maxGasPrice')} />
          </div>
          <div class="pair">
            <Choice
              label="May call"
              options={{ any: 'Any contract', listed: 'Listed contracts' }}
              {...bind('contracts')}
            />
            <Input
              label="A quote holds for"
              name="quoteSeconds"
              kind="number"
              unit="seconds"
              {...bind('quoteSeconds')}
            />
          </div>
          {draft.contracts === 'listed' && (
            <Input
              label="Contracts"
              name="allowedContracts"
              kind="lines"
              hint="One on each line."
              {...bind('allowedContracts')}
            />
          )}
        </div>
      </Card>

      <Card title="Callback" about="Your server is asked before each sponsorship. Optional.">
        <div class="pair">
          <Input label="Callback URL" name="callback.url" placeholder="https://" {...bind('callbackUrl')} />
          <Input label="Callback key" name="callback.key" hint="It signs each request." {...bind('callbackKey')} />
        </div>
      </Card>
    </div>
  )
}

interface RepeatedProps<Item> {
  noun: string
  blank: Item
  value: Item[]
  onChange(items: Item[]): void
  Fields(props: Editing<Item> & { index: number }): VNode
}

function Repeated<Item>({ noun, blank, value: items, onChange, Fields }: RepeatedProps<Item>): VNode {
  return (
    <>
      {items.map((item, index) => (
        <fieldset key={index} class="form">
          <legend>{`${noun} ${index + 1}`}</legend>
          <Fields index={index} draft={item} edit={(edits) => onChange(items.with(index, { ...item, ...edits }))} />
          <Button look="link" onClick={() => onChange(items.toSpliced(index, 1))}>
            Remove
          </Button>
        </fieldset>
      ))}
      <div>
        <Button onClick={() => onChange([...items, blank])}>Add a {noun}</Button>
      </div>
    </>
  )
}

function LimitFields({ index, ...editing }: Editing<LimitDraft> & { index: number }): VNode {
  const { currency } = useService()
  const [bind, path] = [binder(editing), `freeGas.limits.${index}`]
  return (
    <div class="pair">
      <Choice label="For" options={{ address: 'Each account', project: 'The project' }} {...bind('per')} />
      <Choice
        label="Period"
        options={{ day: 'Each day', week: 'Each week', month: 'Each month', total: 'In all' }}
        {...bind('period')}
      />
      <Input label="Operations" name={`${path}.count`} kind="number" placeholder="No limit" {...bind('count')} />
      <Input
        label="Amount"
        name={`${path}.wei`}
        kind="number"
        placeholder="No limit"
        unit={currency}
        {...bind('amount')}
      />
    </div>
  )
}

function TokenFields({ index, ...editing }: Editing<TokenDraft> & { index: number }): VNode {
  const { currency } = useService()
  const [bind, path] = [binder(editing), `tokens.${index}`]
  return (
    <>
      <Input label="Token address" name={`${path}.address`} kind="address" placeholder="0x…" {...bind('address')} />
      <div class="pair">
        <Choice label="Rate" options={{ fixed: 'Fixed', feed: 'From a price feed' }} {...bind('source')} />
        <Input label="Premium" name={`${path}.premiumPercent`} kind="number" unit="%" {...bind('premiumPercent')} />
      </div>
      {editing.draft.source === 'fixed' ? (
        <Input
          label={`Price of 1 ${currency}`}
          name={`${path}.rate.fixed`}
          kind="number"
          unit="tokens"
          {...bind('fixed')}
        />
      ) : (
        <>
          <Input
            label="Feed address"
            name={`${path}.rate.feed`}
            kind="address"
            hint={`A Chainlink-style feed of the price of ${currency} in the token.`}
            {...bind('feed')}
          />
          <Input
            label="Stale after"
            name={`${path}.rate.maxAgeSeconds`}
            kind="number"
            unit="seconds"
            {...bind('maxAgeSeconds')}
          />
          <Check label="Inverse" hint={`The feed gives the token's price in ${currency}.`} {...bind('inverse')} />
        </>
      )}
    </>
  )
}
