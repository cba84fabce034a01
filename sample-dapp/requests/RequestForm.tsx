import { type Signal, signal, useSignal } from '@preact/signals'
import type { VNode } from 'preact'
import { useMemo } from 'preact/hooks'
import { requestLimits } from 'sparekey/as2'
import { useClauseDrafts } from '../clauses/useClauseDrafts.tsx'
import { Action } from '../page/Action.tsx'
import { Button } from '../page/Button.tsx'
import type { Dapp, Report } from '../page/dapp.ts'
import { Field } from '../page/Field.tsx'
import { visible } from '../page/text.ts'
import { type HashedFile, HashingPicker, requireFilesRead } from './HashingPicker.tsx'
import { readForm } from './readForm.ts'
import { createRequestSender } from './requestSender.ts'

interface SignerRow {
  address: Signal<string>
  name: Signal<string>
}

const newRow = (): SignerRow => ({ address: signal(''), name: signal('') })
const orders = [
  ['any', 'Any order'],
  ['listed', 'As listed'],
] as const

export function RequestForm({ dapp }: { dapp: Dapp }): VNode {
  const documents = useSignal<HashedFile[]>([])
  const signers = useSignal([newRow()])
  const subject = useSignal('')
  const note = useSignal('')
  const label = useSignal('')
  const order = useSignal('any')
  const deadline = useSignal('')
  const clauses = useClauseDrafts()
  const sendRequest = useMemo(() => createRequestSender(dapp), [dapp])

  function addDocuments(files: HashedFile[]): void {
    const all = [...new Map([...documents.value, ...files].map((file) => [file.hash, file])).values()]
    if (all.length > requestLimits.documents)
      throw new Error(`A request holds at most ${requestLimits.documents} documents.`)
    documents.value = all
    subject.value ||= all[0]?.name ?? ''
  }

  async function submit(report: Report): Promise<void> {
    requireFilesRead()
    const files = Object.fromEntries(documents.value.map(({ hash, file }) => [hash, file]))
    const form = {
      documents: documents.value.map(({ name, hash }) => ({ name, hash })),
      signers: signers.value.map(({ address, name }) => ({ address: address.value, name: name.value })),
      subject: subject.value,
      note: note.value,
      label: label.value,
      isOrdered: order.value === 'listed',
      deadline: deadline.value,
    }
    const draft = readForm(form, Math.max(Date.now() / 1000, Number((await dapp.node.getBlock()).timestamp)))
    location.hash = `#/requests/${await sendRequest({ draft, files, clauses: clauses.build() }, report)}`
  }

  return (
    <section class="card panel" aria-label="New request">
      <h2>Documents</h2>
      {documents.value.map((file) => (
        <div class="request-head" key={file.hash}>
          <p>{visible(file.name)}</p>
          <Button onClick={() => remove(documents, file)}>Remove</Button>
        </div>
      ))}
      <HashingPicker label="Add documents" multiple onHashed={addDocuments} />
      <Field label="Subject" value={subject} />
      <Field
        label="Note"
        type="lines"
        value={note}
        hint="Optional. The signers see it, and so does whoever gets the proof."
      />

      <h2>Signers</h2>
      {signers.value.map((row, place) => (
        <div class="row request-signer" key={row}>
          <Field label={`Signer ${place + 1} address`} value={row.address} />
          <Field label={`Signer ${place + 1} name`} value={row.name} />
          {signers.value.length > 1 && <Button onClick={() => remove(signers, row)}>Remove</Button>}
        </div>
      ))}
      {signers.value.length < requestLimits.signers && (
        <div class="row">
          <Button
            onClick={() => {
              signers.value = [...signers.value, newRow()]
            }}
          >
            Add a signer
          </Button>
        </div>
      )}
      <div class="row">
        {signers.value.length > 1 && <Field label="Order of signing" value={order} options={orders} />}
        <Field label="Deadline" type="datetime-local" value={deadline} hint="Optional, in your time zone." />
        <Field label="Type of signature" value={label} hint="Optional and public, such as “approval”." />
      </div>

      <h2>Clauses</h2>
      <p class="quiet">
        Optional terms that are signed with the documents, to record payments or hours under afterwards.
      </p>
      <clauses.Form />
      <p class="quiet">
        Addresses, hashes, dates, the type and a clause’s figures are public. The subject, the note and names are not.
      </p>
      <Action primary work={submit}>
        Send the request
      </Action>
    </section>
  )
}

function remove<Item>(list: Signal<Item[]>, item: Item): void {
  list.value = list.value.filter((other) => other !== item)
}
