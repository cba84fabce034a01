import { type BatchDigest, certifyCall, type FileDigest, receiptCertifies } from 'sparekey/as2'
import type { Address, Hex } from 'sparekey/chain'
import type { Dapp, Report } from '../page/dapp.ts'
import { send } from '../wallets/send.ts'

/**
 * Has the wallet certify a file or a batch. Resolves with the transaction's hash once our own node shows the record.
 * @param signal Has no effect once the wallet has been asked to send: only the user can withdraw that.
 */
export async function signFile(
  dapp: Dapp,
  subjectFor: (account: Address) => Promise<FileDigest | BatchDigest>,
  report: Report,
  signal: AbortSignal,
): Promise<Hex> {
  let subject: FileDigest | BatchDigest
  const { account, receipts } = await send(
    dapp,
    async (from) => {
      subject = await subjectFor(from)
      signal.throwIfAborted()
      return [certifyCall(subject)]
    },
    report,
  )
  const recorded = receipts.find((receipt) => receiptCertifies(receipt, subject, account))
  if (!recorded) throw new Error('The transaction was included but recorded no signature; try again.')
  return recorded.transactionHash
}
