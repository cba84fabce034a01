import { type AuthorityAct, authoritiesAbi, authorityCall, identitiesAbi, type NotaryCall } from 'sparekey/as2'
import { type Address, defineContract, type Hex } from 'sparekey/chain'
import type { Dapp, Report } from '../page/dapp.ts'
import { sendChecked } from '../wallets/sendChecked.ts'

type Build = (account: Address) => NotaryCall

const identityRefusals = {
  contract: defineContract(identitiesAbi),
  sentences: {
    NotAnEditor: 'That account is not an editor of this identity.',
    TooManyAttributes: 'An identity has at most 64 attributes. Delete one first.',
    NoSuchAttribute: 'That attribute has been deleted already.',
    BadEditor: 'An editor must be an account other than your own.',
    AlreadyAnEditor: 'That account is an editor already.',
    TooManyEditors: 'An identity has at most 16 editors. Remove one first.',
  },
}

const authorityRefusals = {
  contract: defineContract(authoritiesAbi),
  sentences: {
    AlreadyFounded: 'It has been founded already, and is among your organisations.',
    BadAccount: 'The zero address cannot be a member.',
    BadManager: 'A manager must be the root, or an admin in good standing.',
    AlreadyEnrolled: 'That account is enrolled already.',
    NotRoot: 'Only the root can do that.',
    NoPower: 'Your account is neither the root nor an admin in good standing.',
    NotItsManager: 'Your account does not manage that member.',
    NotInGoodStanding: 'That takes a member in good standing.',
    NoOffer: 'There is no such offer any more.',
    Unchanged: 'That is so already.',
  },
}

export function changeIdentity(dapp: Dapp, build: Build, report: Report): Promise<void> {
  return sendChecked(dapp, identityRefusals, build, report)
}

export function foundAuthority(dapp: Dapp, build: Build, report: Report): Promise<void> {
  return sendChecked(dapp, authorityRefusals, build, report)
}

export function changeAuthority(dapp: Dapp, id: Hex, act: AuthorityAct, report: Report): Promise<void> {
  const call = authorityCall(id, act)
  return sendChecked(dapp, authorityRefusals, () => call, report)
}
