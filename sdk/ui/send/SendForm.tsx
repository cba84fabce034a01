import { type Signal, useSignal } from '@preact/signals'
import type { ComponentChildren, VNode } from 'preact'
import type { Address } from '../../chain/index.ts'
import type { UnlockedState } from '../../wallet/index.ts'
import { isPaymentLink, parsePaymentLink } from '../../wallet/sending/paymentLink.ts'
import { useHoldings } from '../holdings/useHoldings.ts'
import { FormScreen } from '../parts/FormScreen.tsx'
import { Alert, Progress } from '../parts/Notice.tsx'
import { Select } from '../parts/Select.tsx'
import { useReading } from '../parts/useReading.ts'
import { useCommands } from '../shell.ts'
import { AmountField, useAmount } from './AmountField.tsx'
import { Consent } from './Consent.tsx'
import { RecipientField } from './RecipientField.tsx'
import { type AssetChoice, isChoice, sendablesOf } from './sendables.ts'
import { typingPauseMs, useRecipient } from './useRecipient.ts'

interface SendFormProps {
  state: UnlockedState
  first: AssetChoice
  /** The recipient as typed, which the address book can fill in too. */
  text: Signal<string>
  onSent(entryId: string, to: Address): void
  onBack(): void
  children: ComponentChildren
}

export function SendForm({ state, first, text, onSent, onBack, children }: SendFormProps): VNode {
  const { send } = useCommands()
  const { selected, network, networks, accounts, contacts } = state
  const payer = { account: selected.address, chainId: network.chainId }
  const view = useHoldings(state)
  const chosen = useSignal(first)
  const sendables = sendablesOf(state, chosen.value, view)
  const asset = sendables.find((sendable) => isChoice(sendable, chosen.value))
  const amount = useAmount({ hasPaymaster: network.paymaster !== undefined })
  const recipient = useRecipient(state, text.value, chosen.value.address)
  const { address, hazard } = recipient.value ?? {}
  const warning = `${address} ${hazard?.type}`
  const accepted = useSignal('')

  async function followLink(link: string): Promise<void> {
    if (!isPaymentLink(link) || link !== text.value) return
    const { to, chainId = network.chainId, token, amount: asked } = parsePaymentLink(link)
    if (chainId !== network.chainId) {
      const name = networks.find((other) => other.chainId === chainId)?.name ?? `chain ${chainId}`
      throw new Error(
        `This link asks for a payment on ${name}, and you are on ${network.name}. Change the network first.`,
      )
    }
    const listed = state.assets.find(
      (other) => other.chainId === chainId && other.address === token && other.standard === 'erc20',
    )
    if (token && !listed)
      throw new Error(`This link asks for the token ${token}, which is not listed. Import it first.`)
    chosen.value = { address: token }
    text.value = to
    if (asked === undefined) amount.text.value = ''
    else amount.fill(asked, listed?.decimals ?? 18)
  }
  const link = useReading(() => followLink(text.value), { subject: text.value, delayMs: typingPauseMs })

  async function submit(): Promise<void> {
    if (!asset || !address) return
    const { address: contract, standard, id } = asset
    const value = amount.read(asset)
    const what = contract && standard && { address: contract, standard, id }
    const sending =
      value === 'max' ? { to: address, amount: value, token: contract } : { to: address, amount: value, asset: what }
    onSent(await send(payer, sending), address)
  }

  function choose(place: number): void {
    chosen.value = sendables[place] ?? chosen.value
    // An amount of one asset means nothing for another.
    amount.text.value = ''
  }

  const isReady = asset && address && (!hazard || accepted.value === warning)
  const options = sendables.map(({ label }, place) => [place, label] as const)
  return (
    <FormScreen title="Send" action="Review" submit={submit} onBack={onBack} disabled={!isReady}>
      <RecipientField
        label="To"
        hint="An address, an ENS name, a contact's name or a payment link."
        text={text}
        check={recipient}
        offered={[...contacts, ...accounts.filter((account) => account.address !== payer.account)]}
      />
      <Alert>{link.error}</Alert>
      {hazard && (
        <Consent
          given={accepted.value === warning}
          onChange={(given) => {
            accepted.value = given ? warning : ''
          }}
        >
          I have checked this address, and want to send to it
        </Consent>
      )}
      {!asset && !view.holdings && !view.error ? (
        <Progress>Reading your balances</Progress>
      ) : (
        <Select
          label="Asset"
          value={asset ? sendables.indexOf(asset) : -1}
          options={asset ? options : [[-1, 'Choose one'], ...options]}
          onChange={choose}
        />
      )}
      <Alert>{view.error}</Alert>
      {asset && asset.standard !== 'erc721' && <AmountField amount={amount} asset={asset} />}
      {children}
    </FormScreen>
  )
}
