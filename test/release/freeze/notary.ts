import { toUtf8Bytes } from 'ethers'
import { askForLoggingKey } from '../../../sample-dapp/clauses/loggingKey.ts'
import { keepFile } from '../../../sample-dapp/files/keptFiles.ts'
import { keepEnvelope, keepRefusal } from '../../../sample-dapp/messages/kept.ts'
import { keep } from '../../../sample-dapp/requests/keptRequests.ts'
import * as as2 from '../../../sdk/as2/index.ts'
import { type Address, nodeOf } from '../../../sdk/chain/index.ts'
import { devnetKey } from '../../../services/devnet/devnetKeys.ts'
import type { TestDevnet } from '../../devnet.ts'
import { dumpDappDatabases } from '../dappDatabases.ts'
import { documentText } from '../fixtures.ts'
import type { Files } from './main.ts'

/** Each kind of file, what the sample dapp keeps of them, and the calls that a chain must have seen for them to hold. */
export async function freezeNotary({ network }: TestDevnet): Promise<Files> {
  const { chainId } = network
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

  await keepFile(digests[0].hash, { names: [document.name], proofs: toUtf8Bytes(JSON.stringify(batch.proofs)) })
  const files = { [digests[0].hash]: new Blob([documentText]) }
  await keep(as2.requestIdOf(request), { envelope: request, reasons: [refusal.reason], files })
  await keepEnvelope(message.envelope)
  await keepRefusal(refusal)
  // The key is kept whatever the wallet makes of it, so this one only says yes.
  const wallet = { info: { name: 'Any' }, provider: { async request() {} } }
  const wallets = { requireAccount: async () => ({ wallet, account: sender }) }
  await askForLoggingKey({ network, node: nodeOf(network), wallets }, () => {})

  return {
    'notary/databases.json': await dumpDappDatabases(),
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
