import { type Address, formatAmount, zeroAddress } from '../../chain/index.ts'
import type { Effect } from '../../wallet/index.ts'
import { type KeyBook, nameOf } from '../keys/kinds.ts'
import { formatDuration } from '../parts/duration.ts'
import type { IconName } from '../parts/Icon.tsx'
import { plural } from '../parts/text.ts'
import { grantDanger } from '../sessions/grantDanger.ts'
import type { AssetLookup } from './assetText.ts'
import { describeAssetEffect } from './describeAssetEffect.ts'
import { describeNotaryCall } from './describeNotaryCall.ts'
import { dangerOfDisguise } from './disguisedCall.ts'

export interface EffectText {
  icon: IconName
  title: string
  explanation?: string
  warning?: string
  /** What could cost the user much, even if the call does just what it says. */
  danger?: string
  /** Shown whole, in a typeface made for comparing characters. */
  facts: [label: string, value: string][]
}

const recoverySteps = {
  start: {
    title: 'Start a recovery',
    explanation: "The account freezes, and can pass to the new owner after this recoverer's delay.",
  },
  withdraw: { title: 'Withdraw the recovery', explanation: 'The account unfreezes and keeps its owner.' },
  finish: { title: 'Finish the recovery', explanation: 'The account passes to the new owner, with all that is in it.' },
}

/** @param assetAt From `useAssets`. Without it, tokens are counted in raw units. */
export function describeEffect(
  effect: Effect,
  currency: string,
  book: KeyBook,
  assetAt: AssetLookup = () => undefined,
): EffectText {
  const keyFact = (role: string, id: Address): [string, string] => [`${role}: ${nameOf(book, id)}`, id]
  switch (effect.type) {
    case 'setRecoverer':
      return {
        icon: 'shield',
        title: 'Set a recoverer',
        explanation: `It can take over the account after ${formatDuration(effect.delaySeconds)}, unless the owner cancels, and spend up to ${formatAmount(effect.feeAllowance)} ${currency} of it on fees.`,
        warning: effect.delaySeconds === 0 ? 'With no delay, nobody has time to cancel.' : undefined,
        facts: [keyFact('Recoverer', effect.key)],
      }
    case 'removeRecoverer':
      return { icon: 'shield', title: 'Remove a recoverer', facts: [keyFact('Recoverer', effect.key)] }
    case 'grantSessionKey':
      return {
        icon: 'key',
        title: 'Grant a session key',
        explanation: 'Whoever holds this key can use your account without asking you, within these terms.',
        danger: grantDanger(effect, currency),
        facts: [['Session key', effect.key]],
      }
    case 'revokeSessionKey':
      return { icon: 'key', title: 'Revoke a session key', facts: [['Session key', effect.key]] }
    case 'bySessionKey':
      return { icon: 'key', title: 'Use a session key', facts: [['Session key', effect.key]] }
    case 'handOver':
      return {
        icon: 'key',
        title: 'Hand over the account',
        warning: 'This key gets the account and all that is in it, at once. The present owner loses it.',
        facts: [keyFact('New owner', effect.newOwner)],
      }
    case 'cancelRecovery':
      return {
        icon: 'shield',
        title: effect.revoke ? 'Cancel the recovery and revoke' : 'Cancel the recovery',
        explanation: `The account unfreezes and keeps its owner. ${effect.revoke ? 'This key can start no other.' : 'Its starter can start another.'}`,
        facts: effect.revoke ? [keyFact('Revoked', effect.revoke)] : [],
      }
    case 'recoveryStep':
      return {
        icon: 'shield',
        ...recoverySteps[effect.step],
        facts: [
          keyFact('Recoverer', effect.key),
          ...(effect.step === 'withdraw' ? [] : [keyFact('New owner', effect.newOwner)]),
        ],
      }
    case 'send':
      return { icon: 'out', title: `Send ${formatAmount(effect.value)} ${currency}`, facts: [['To', effect.to]] }
    case 'transfer':
    case 'transferNfts':
    case 'approve':
    case 'approveAll':
    case 'permit2Approve':
    case 'permit2Revoke':
    case 'wrap':
    case 'unwrap':
      return describeAssetEffect(effect, currency, assetAt)
    case 'withdrawDeposit':
      return {
        icon: 'in',
        title: `Withdraw ${formatAmount(effect.amount)} ${currency} of the deposit`,
        explanation:
          "It moves from the EntryPoint, which keeps it for your fees, to your account's balance. This fee is paid from the rest.",
        facts: [],
      }
    case 'listPaymaster':
      return {
        icon: 'shield',
        title: effect.listed ? 'Allow a paymaster' : 'Stop allowing a paymaster',
        explanation: `Recoverers and session keys may ${effect.listed ? '' : 'no longer '}pay their fees through it.`,
        warning: effect.listed ? 'One that charges in a token sets its own rate.' : undefined,
        facts: [['Paymaster', effect.paymaster]],
      }
    case 'setLaterEntryPoint':
      if (effect.entryPoint === zeroAddress) return { icon: 'shield', title: 'Disable the later EntryPoint', facts: [] }
      return {
        icon: 'shield',
        title: 'Enable a later EntryPoint',
        danger: 'This address can then do all that the owner can. Unless it is a true EntryPoint, the account is lost.',
        facts: [['EntryPoint', effect.entryPoint]],
      }
    case 'certifyFile':
      return {
        icon: 'file',
        title: 'Sign a file',
        explanation: 'Records its fingerprint under your address, in public and for good. It moves no funds.',
        facts: [[`SHA-256 of ${plural(effect.size, 'byte')}`, effect.hash.slice(2)]],
      }
    case 'notaryCall':
      return (
        describeNotaryCall(effect) ?? {
          icon: 'question',
          title: 'Call the notary',
          warning: 'Sparekey cannot read this as any of its functions.',
          facts: [
            ['Contract', effect.to],
            ['Function', effect.data.slice(0, 10)],
          ],
        }
      )
    case 'createContract':
      return {
        icon: 'code',
        title: effect.value ? `Create a contract with ${formatAmount(effect.value)} ${currency}` : 'Create a contract',
        explanation: `From ${plural(effect.bytes, 'byte')} of code, with your account as its creator. That gives it no power over the account.`,
        facts: [],
      }
    case 'nothing':
      return {
        icon: 'check',
        title: 'Do nothing',
        explanation: 'It only uses up a nonce, so that no other operation with that nonce can land.',
        facts: [],
      }
    case 'unknownCall':
      return {
        icon: 'question',
        title: effect.value ? `Send ${formatAmount(effect.value)} ${currency} and call a contract` : 'Call a contract',
        warning:
          'Sparekey cannot tell what this call does. It could move your tokens, so approve it only if you trust the site.',
        danger: dangerOfDisguise(effect.selector),
        facts: [
          ['Contract', effect.to],
          ['Function', `${effect.selector}, ${plural(effect.bytes, 'byte')} of data`],
        ],
      }
  }
}

/** One line for a whole operation. */
export function summarise(texts: readonly EffectText[]): string {
  const titles = [...new Set(texts.map(({ title }) => title))]
  const isShort = titles.length <= 3 && (titles.length === texts.length || texts[0]?.icon === 'shield')
  return isShort ? titles.join(', ') : `A batch of ${texts.length} calls`
}
