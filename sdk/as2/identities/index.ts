export type { AttributeValue } from './attributeValue.ts'
export { type AuthorityAct, authorityCall, prepareAuthority } from './authorityCalls.ts'
export { authoritiesAbi, authoritiesAddress, identitiesAbi, identitiesAddress } from './contracts.generated.ts'
export {
  type Attribute,
  deleteAttributeCall,
  type Identity,
  readIdentity,
  setAttributeCall,
  setEditorCall,
} from './identities.ts'
export { type IdentityEvent, walkIdentityTrail } from './identityTrail.ts'
export {
  type Authority,
  type AuthorityEvent,
  type AuthorityMember,
  type Membership,
  readAuthority,
  readMember,
  readMembers,
  readMemberships,
  walkAuthorityTrail,
} from './readAuthorities.ts'
