import type { Address } from '../../chain/index.ts'
import type { CheckedRecipient } from '../../wallet/contacts/recipient.ts'
import type { UnlockedState } from '../../wallet/index.ts'
import { isPaymentLink } from '../../wallet/sending/paymentLink.ts'
import { type Reading, useReading } from '../parts/useReading.ts'
import { useCommands } from '../shell.ts'

/** So that the node is not told of every half-typed name. */
export const typingPauseMs = 400

export type RecipientCheck = Reading<CheckedRecipient | undefined>

/** What is known of the text as it stands, and never of an earlier one. */
export function useRecipient(
  { selected, network, contacts }: UnlockedState,
  text: string,
  asset?: Address,
): RecipientCheck {
  const { checkRecipient } = useCommands()
  const payer = { account: selected.address, chainId: network.chainId }
  const typed = text.trim()
  return useReading(async () => (typed && !isPaymentLink(typed) ? checkRecipient(payer, typed, asset) : undefined), {
    subject: JSON.stringify([payer, typed, asset, contacts]),
    delayMs: /^0x[0-9a-f]{40}$/i.test(typed) ? 0 : typingPauseMs,
  })
}
