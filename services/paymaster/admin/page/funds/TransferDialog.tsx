import type { ComponentChildren, VNode } from 'preact'
import { useEffect, useState } from 'preact/hooks'
import { parseAmount } from '../../../../../sdk/assets/parseAmount.ts'
import { formatAmount, parseAddress } from '../../../../../sdk/chain/primitives.ts'
import { Button } from '../../../../../sdk/ui/parts/Button.tsx'
import { day, formatDuration } from '../../../../../sdk/ui/parts/duration.ts'
import { Alert, Progress, Success } from '../../../../../sdk/ui/parts/Notice.tsx'
import type { ActionInput } from '../../actions.ts'
import { type Answer, change, changes, read } from '../api.ts'
import { Dialog } from '../parts/Dialog.tsx'
import { Input } from '../parts/Fields.tsx'
import { Form } from '../parts/Form.tsx'
import { readFields } from '../parts/faults.ts'
import { Copyable, Facts } from '../parts/Layout.tsx'
import { typedAmount } from '../policy/policyDraft.ts'
import { useService } from '../service.ts'
import { type Intent, transferKinds } from './transferKinds.ts'

interface Review {
  transfer: ActionInput<'prepareTransfer'>['transfer']
  prepared: Answer<'prepareTransfer'>
  facts: Record<string, ComponentChildren>
}

/** A form, then a review, then the wait for the block. */
export function TransferDialog({ intent, onClose }: { intent: Intent; onClose(): void }): VNode {
  const { currency, chainId } = useService()
  const { title, fields, about } = transferKinds[intent.kind]
  const { symbol = currency, decimals = 18 } = intent.token ?? {}
  const [amount, setAmount] = useState('')
  const [to, setTo] = useState(intent.owner)
  const [delay, setDelay] = useState(`${intent.delaySeconds || day}`)
  const [review, setReview] = useState<Review>()
  const [hash, setHash] = useState<string>()

  async function prepare(): Promise<void> {
    const typed = readFields((field) => ({
      amount: fields.includes('amount') ? field('transfer.amount', () => parseAmount(amount, decimals)) : undefined,
      to: fields.includes('to') ? field('transfer.to', () => parseAddress(to)) : undefined,
      delaySeconds: fields.includes('delay') ? Number(delay) : undefined,
    }))
    const { kind, version, token } = intent
    const transfer = { kind, version, token: token?.address, ...typed, amount: typed.amount?.toString() } as never
    const prepared = await read('prepareTransfer', { transfer })
    const moved = typed.amount ?? intent.available
    const facts = {
      Amount: moved !== undefined && <strong>{`${formatAmount(moved, decimals)} ${symbol}`}</strong>,
      Recipient: typed.to && <span class="mono">{typed.to}</span>,
      Delay: typed.delaySeconds && formatDuration(typed.delaySeconds),
      EntryPoint: version && `v${version}`,
      Chain: chainId,
    }
    setReview({ transfer, facts, prepared })
  }

  function step(): VNode {
    if (hash) return <Outcome hash={hash} onClose={onClose} />
    if (!review) {
      return (
        <Form key="form" action="Review" onSubmit={prepare} onCancel={onClose}>
          <p class="muted">{about(intent)}</p>
          {fields.includes('amount') && (
            <div>
              <Input
                label="Amount"
                name="transfer.amount"
                kind="number"
                unit={symbol}
                value={amount}
                onChange={setAmount}
              />
              {intent.available !== undefined && (
                <Button look="link" onClick={() => setAmount(typedAmount(intent.available ?? 0n, decimals))}>
                  All that is free: {formatAmount(intent.available, decimals)}
                </Button>
              )}
            </div>
          )}
          {fields.includes('to') && (
            <Input label="Recipient" name="transfer.to" kind="address" value={to} onChange={setTo} />
          )}
          {fields.includes('delay') && (
            <Input
              label="Delay to withdraw"
              name="transfer.delaySeconds"
              kind="number"
              unit="seconds"
              hint="Most bundlers ask for at least a day: 86400."
              value={delay}
              onChange={setDelay}
            />
          )}
        </Form>
      )
    }
    const { transfer, prepared, facts } = review
    const { nonce } = prepared
    if (nonce === null) return <ByHand review={review} onClose={onClose} />
    const send = async (): Promise<void> => setHash((await change('sendTransfer', { transfer, nonce })).hash)
    return (
      <Form key="review" action="Confirm" onSubmit={send} onCancel={() => setReview(undefined)}>
        <Facts facts={facts} />
        <p class="muted">{fields.includes('to') ? 'Check the whole address. This cannot be undone.' : about(intent)}</p>
      </Form>
    )
  }

  return (
    <Dialog title={title} onClose={onClose}>
      {step()}
    </Dialog>
  )
}

function ByHand({ review: { transfer, prepared, facts }, onClose }: { review: Review; onClose(): void }): VNode {
  const { currency } = useService()
  const isForAnyone = transfer.kind === 'topUp'
  function finish(): void {
    changes.value++
    onClose()
  }
  return (
    <Form action="Done" onSubmit={finish}>
      <Facts facts={facts} />
      <p>
        <strong>Send this transaction from {isForAnyone ? 'any wallet' : "the owner's wallet"}.</strong> The data must
        go with it.
      </p>
      <Facts
        facts={{
          From: !isForAnyone && <span class="mono">{prepared.from}</span>,
          To: <Copyable text={prepared.to} what="the address" />,
          Value: `${formatAmount(BigInt(prepared.value))} ${currency}`,
          Data: <Copyable text={prepared.data} what="the data" />,
        }}
      />
    </Form>
  )
}

function Outcome({ hash, onClose }: { hash: string; onClose(): void }): VNode {
  const [status, setStatus] = useState<Answer<'transferStatus'>>('pending')
  useEffect(() => {
    if (status !== 'pending') return void changes.value++
    // The transaction is sent, so a failure to read its state only means asking again.
    const ask = (): void => void read('transferStatus', { hash }, true).then(setStatus, () => {})
    ask()
    const timer = setInterval(ask, 1500)
    return () => clearInterval(timer)
  }, [hash, status])
  return (
    <Form action="Done" onSubmit={onClose}>
      {status === 'pending' && <Progress>Waiting for a block…</Progress>}
      {status === 'confirmed' && <Success>Confirmed.</Success>}
      {status === 'failed' && <Alert>The transaction failed. Only its gas was spent.</Alert>}
      <Facts facts={{ Transaction: <Copyable text={hash} what="the hash" /> }} />
    </Form>
  )
}
