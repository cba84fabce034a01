import {
  answerMessageCall,
  certifiedMessagesAbi,
  type MessageAnswer,
  type MessageDraft,
  prepareMessage,
  readMessage,
} from 'sparekey/as2'
import { type Address, defineContract, type Hex } from 'sparekey/chain'
import type { Dapp, Report } from '../page/dapp.ts'
import { sendChecked } from '../wallets/sendChecked.ts'
import { keepEnvelope } from './kept.ts'

type Content = Omit<MessageDraft, 'chainId' | 'sender'>

const refusals = {
  contract: defineContract(certifiedMessagesAbi),
  sentences: {
    AlreadySent: 'This message has been sent already. It is under Sent.',
    NotARecipient: 'Your account is not a recipient of this message.',
    AlreadyOpened: 'You have already recorded that you opened it.',
    AlreadyAnswered: 'You have already answered this message, and an answer is final.',
  },
}

/** A message that is salted once for each sender, so that trying again after an unclear failure cannot send it twice. */
export function outgoingMessage(
  dapp: Dapp,
  content: () => Content | Promise<Content>,
): (report: Report) => Promise<Hex> {
  const prepared = new Map<Address, ReturnType<typeof prepareMessage>>()
  return async (report) => {
    const draft = { ...(await content()), chainId: dapp.network.chainId }
    const { account } = await dapp.wallets.requireAccount()
    const { envelope, call } = prepared.get(account) ?? prepareMessage({ ...draft, sender: account })
    prepared.set(account, { envelope, call })
    if (await readMessage(dapp.node, envelope.id)) return envelope.id
    await keepEnvelope(envelope)
    function callFrom(sender: Address): typeof call {
      // The id follows from the sender, so another's message would not match the envelope.
      if (sender !== account) throw new Error('The wallet changed its account. Try again.')
      return call
    }
    await sendChecked(dapp, refusals, callFrom, report)
    return envelope.id
  }
}

export function recordAnswer(
  dapp: Dapp,
  id: Hex,
  answer: (recipient: Address) => MessageAnswer | Promise<MessageAnswer>,
  report: Report,
): Promise<void> {
  return sendChecked(dapp, refusals, async (recipient) => answerMessageCall(id, await answer(recipient)), report)
}
