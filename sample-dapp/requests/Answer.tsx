import { useSignal } from '@preact/signals'
import type { VNode } from 'preact'
import {
  cancelRequestCall,
  commitmentOf,
  declineRequestCall,
  type NotaryCall,
  readClauses,
  readSignatureRequest,
  type Salted,
  type SignatureRequest,
  signRequestCall,
  withSalt,
} from 'sparekey/as2'
import { type Address, type Hex, isSameAddress } from 'sparekey/chain'
import { Action } from '../page/Action.tsx'
import { Button } from '../page/Button.tsx'
import type { Dapp, Report } from '../page/dapp.ts'
import { Field } from '../page/Field.tsx'
import { visible } from '../page/text.ts'
import { useLive } from '../page/useLive.ts'
import { send } from '../wallets/send.ts'
import { type HashedFile, HashingPicker, requireFilesRead } from './HashingPicker.tsx'
import { secureTexts } from './secureTexts.ts'
import type { KnownRequest } from './useRequest.ts'

type Props = KnownRequest & { dapp: Dapp }

/** What the connected account can do with an open request. */
export function Answer(props: Props): VNode {
  const { dapp, id, request } = props
  const account = dapp.wallets.account.value
  const position = request.signers.findIndex(({ address }) => account && isSameAddress(address, account))
  const isRequester = account && isSameAddress(account, request.requester)
  const mustAnswer = position >= 0 && !request.signers[position]?.answer
  return (
    <section class="card panel" key={account}>
      <h2>Your answer</h2>
      {!account && (
        <Action primary work={dapp.wallets.requireAccount}>
          Connect a wallet to answer
        </Action>
      )}
      {account && position < 0 && (
        <p>{isRequester ? 'You are waiting for the signers.' : 'Your account is not asked to sign this.'}</p>
      )}
      {position >= 0 && !mustAnswer && <p role="status">You have signed. Others have yet to.</p>}
      {account && mustAnswer && (
        <>
          <Sign {...props} account={account} position={position} />
          <End
            {...props}
            account={account}
            verb="Decline"
            call={(reason) => declineRequestCall({ id, position, reason })}
          />
        </>
      )}
      {isRequester && (
        <End {...props} account={account} verb="Cancel" call={(reason) => cancelRequestCall({ id, reason })} />
      )}
    </section>
  )
}

function Sign(props: Props & { account: Address; position: number }): VNode {
  const { dapp, id, request, envelope, kept, position } = props
  const areClausesAttached = useLive(dapp, id, () => readClausesAttached(dapp, request))
  const copies = useSignal<Record<number, HashedFile | undefined>>({})
  const setCopy = (place: number, copy?: HashedFile): void => {
    copies.value = { ...copies.value, [place]: copy }
  }
  const next = request.signers.findIndex(({ answer }) => !answer)
  if (!envelope) return <p>To sign, first open this request’s link or envelope.</p>
  if (request.documents.some((hash) => !kept?.files[hash])) return <p>To sign, first add every document above.</p>
  if (areClausesAttached.value === false) return <p>To sign, each clause’s terms must first be on the chain.</p>
  if (!areClausesAttached.value) return <p>{areClausesAttached.error ?? 'Reading the clauses…'}</p>
  if (request.isOrdered && next !== position)
    return <p>It is signer {next + 1}’s turn. You can sign after those before you.</p>

  async function sign(report: Report): Promise<void> {
    requireFilesRead()
    const signedCopies: (Hex | undefined)[] = request.documents.map((_, place) => copies.value[place]?.hash)
    const call = signRequestCall({ id, position, signedCopies })
    await record(props, call, ({ signers }) => signers[position]?.answer === 'signed', report)
  }

  return (
    <>
      <p>Signing records that your account agrees to everything above. It is public and cannot be undone.</p>
      <p class="quiet">
        Your wallet’s call will hold this request’s id: <code>{id}</code>
      </p>
      <details class="request-more request-copies">
        <summary>Add a signed copy</summary>
        <p class="quiet">
          If you also signed the file itself, that copy’s hash is kept beside the original’s. Keep the copy.
        </p>
        {envelope.documents.map(({ name }, place) => {
          const copy = copies.value[place]
          return copy ? (
            <div class="request-head" key={place}>
              <p>{visible(`${copy.name}, for ${name}`)}</p>
              <Button onClick={() => setCopy(place)}>Remove</Button>
            </div>
          ) : (
            <HashingPicker
              key={place}
              label={`Signed copy of ${visible(name)}`}
              onHashed={([file]) => setCopy(place, file)}
            />
          )
        })}
      </details>
      <Action primary work={sign}>
        Sign
      </Action>
    </>
  )
}

async function readClausesAttached(
  { node }: Dapp,
  { id, paymentClause, timeClause }: SignatureRequest,
): Promise<boolean> {
  if (!paymentClause && !timeClause) return true
  const { payment, time } = await readClauses(node, id)
  return Boolean((!paymentClause || payment?.terms) && (!timeClause || time?.terms))
}

function End(props: Props & { account: Address; verb: string; call(reason: Salted): NotaryCall }): VNode {
  const { id, envelope, verb, call } = props
  const text = useSignal('')

  async function end(report: Report): Promise<void> {
    if (!text.value.trim()) throw new Error('Reason: say why.')
    const reason = withSalt(text.value.trim())
    await secureTexts(id, { envelope, reason })
    await record(props, call(reason), (request) => request.reason === commitmentOf(reason), report)
  }

  return (
    <details class="request-more">
      <summary>{verb}…</summary>
      <Field
        label={`Reason to ${verb.toLowerCase()}`}
        type="lines"
        value={text}
        hint="This ends the request for everyone. Only the reason’s hash goes on the chain: send the others the link afterwards."
      />
      <Action work={end}>{verb} the request</Action>
    </details>
  )
}

/** Sends a call as the account on show, and asks the chain whether it counted: a bundle succeeds either way. */
async function record(
  { dapp, id, account }: Props & { account: Address },
  call: NotaryCall,
  hasCounted: (request: SignatureRequest) => boolean,
  report: Report,
): Promise<void> {
  async function build(sender: Address): Promise<NotaryCall[]> {
    if (!isSameAddress(sender, account)) throw new Error('Your wallet changed accounts. Look again before you answer.')
    const status = (await readSignatureRequest(dapp.node, id))?.status
    if (status !== 'open') throw new Error('This request is no longer open, so nothing was sent.')
    return [call]
  }
  await send(dapp, build, report)
  const request = await readSignatureRequest(dapp.node, id)
  if (!request || !hasCounted(request)) throw new Error('The transaction went through but recorded nothing. Try again.')
}
