import { concat, keccak256, zeroPadValue } from 'ethers'
import type { Address, Hex } from '../../chain/index.ts'
import { encodeClearText } from '../clearText.ts'
import type { NotaryCall } from '../notaryCall.ts'
import { randomSalt } from '../salted.ts'
import { authorities, roles } from './authorities.ts'
import { authoritiesAddress as to } from './contracts.generated.ts'

/** Each is the contract's function of that name. */
export type AuthorityAct =
  | { type: 'enrol' | 'setRole'; account: Address; role: 'user' | 'admin' }
  | { type: 'setAccepted'; isAccepted: boolean }
  | { type: 'setValidity'; account: Address; isValid: boolean }
  | { type: 'setReputation'; account: Address; reputation: number }
  | { type: 'setManager'; account: Address; manager: Address }
  | { type: 'offerRoot'; account: Address }
  | { type: 'withdrawRootOffer' | 'takeRoot' }

/**
 * The call by which `founder` founds an authority, and the id that it will have. The call can succeed once.
 * @param name Up to 64 bytes, public and for good.
 */
export function prepareAuthority(founder: Address, name: string): { id: Hex; call: NotaryCall } {
  if (!name) throw new Error('An organisation needs a name.')
  const salt = randomSalt()
  const id = keccak256(concat([zeroPadValue(founder, 32), salt])) as Hex
  const data = authorities.encodeCall('found', [salt, encodeClearText(name, "The organisation's name")])
  return { id, call: { to, data } }
}

export function authorityCall(id: Hex, act: AuthorityAct): NotaryCall {
  return { to, data: encodeAct(id, act) }
}

function encodeAct(id: Hex, act: AuthorityAct): Hex {
  switch (act.type) {
    case 'enrol':
    case 'setRole':
      return authorities.encodeCall(act.type, [id, act.account, roles.indexOf(act.role)])
    case 'setAccepted':
      return authorities.encodeCall(act.type, [id, act.isAccepted])
    case 'setValidity':
      return authorities.encodeCall(act.type, [id, act.account, act.isValid])
    case 'setReputation':
      if (!Number.isInteger(act.reputation) || act.reputation < 0 || act.reputation > 100) {
        throw new RangeError('A reputation is a whole number from 0 to 100.')
      }
      return authorities.encodeCall(act.type, [id, act.account, act.reputation])
    case 'setManager':
      return authorities.encodeCall(act.type, [id, act.account, act.manager])
    case 'offerRoot':
      return authorities.encodeCall(act.type, [id, act.account])
    case 'withdrawRootOffer':
    case 'takeRoot':
      return authorities.encodeCall(act.type, [id])
  }
}
