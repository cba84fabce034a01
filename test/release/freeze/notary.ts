import { toUtf8Bytes } from 'ethers'
import * as as2 from '../../../sdk/as2/index.ts'
import type { Address } from '../../../sdk/chain/index.ts'
import { devnetKey } from '../../../services/devnet/devnetKeys.ts'
import type { TestDevnet } from '../../devnet.ts'
import { documentText } from '../fixtures.ts'
import type { Files } from './main.ts'

/** Each kind of file, and the calls that a chain must have seen for them to hold. */
export async function freezeNotary({ network: { chainId } }: TestDevnet): Promise<Files> {
  const [sender, recipient] = [devnetKey('user').address, devnetKey('faucet').address] as [Address, Address]
  const document = { name: 'agreement.txt', bytes: toUtf8Bytes(documentText) }
  const digests = await Promise.all([documentText, 'Another file.'].map((text) => as2.hashBlob(new Blob([text]))))
  const batch = await as2.createFileBatch(digests, { chainId, certifier: sender })
  const request = as2.createRequestEnvelope({
    chainId,
    requester: sender,
    subject: 'Supply agreement',
    label: 'approval',
    documents: [{ name: document.name, hash: digests[0].hash }],
    signers: [{ address: recipient, name: 'The supplier' }],
    secrets: { reference: as2.withSalt('Order 7') },
  })
  const texts = { subject: 'Façture 7', body: 'Pay by Friday.\r\n' }
  const message = as2.prepareMessage({ chainId, sender, recipients: [recipient], ...texts, attachments: [document] })
  const refusal = { chainId, id: message.envelope.id, recipient, reason: as2.withSalt('Not ours.') }

  return {
    'notary/file-proof.json': JSON.stringify(batch.proofs[0]),
    'notary/request-proof.json': as2.writeRequestProof(request),
    'notary/request-envelope.json': as2.writeRequestEnvelope(request, [document.bytes]),
    'notary/request-link.txt': as2.writeRequestLink(request),
    'notary/message-envelope.json': as2.serializeMessageEnvelope(message.envelope),
    'notary/refusal-note.json': as2.serializeRefusalNote(refusal),
    'notary/calls.json': [
      { from: sender, ...as2.certifyCall(batch) },
      { from: sender, ...as2.requestSignatureCall(request) },
      { from: recipient, ...as2.signRequestCall({ id: as2.requestIdOf(request), position: 0 }) },
      { from: sender, ...message.call },
      { from: recipient, ...as2.answerMessageCall(refusal.id, { type: 'refuse', reason: refusal.reason }) },
    ],
  }
}
