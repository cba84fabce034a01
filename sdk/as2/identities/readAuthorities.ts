import { type Address, type Hex, type Log, type NodeClient, zeroAddress } from '../../chain/index.ts'
import { decodeClearText } from '../clearText.ts'
import { defaultLimit, type Page, type PageRange, toPage } from '../page.ts'
import { readEach } from '../readEach.ts'
import { type Linked, type TrailPlace, walkTrail } from '../trail.ts'
import { authorities, changes, roles, standings } from './authorities.ts'
import { authoritiesAddress as address } from './contracts.generated.ts'

export interface Authority {
  id: Hex
  /** Its founder's choice, which nobody has verified. Others may have the same. */
  name: string
  root: Address
  /** Who has been offered the root's role. */
  nextRoot: Address | undefined
  /** The block's time, in seconds since 1970. */
  foundedAt: number
  changedAt: number
  /** The length of its trail. */
  eventCount: number
}

interface Terms {
  account: Address
  role: (typeof roles)[number]
  /** Undefined for whoever is the root. */
  manager: Address | undefined
  /** 0 to 100. */
  reputation: number
  isValid: boolean
  /** The member's own word. Without it, all the rest is the authority's claim alone. */
  isAccepted: boolean
}

export interface AuthorityMember extends Terms {
  /** Rely on `good` only. `unvouched` is a user whose admin has lost its power. */
  standing: (typeof standings)[number]
}

export interface Membership {
  authority: Authority
  member: AuthorityMember
}

/** With the member's terms after the change. */
export interface AuthorityEvent extends TrailPlace, Terms {
  change: (typeof changes)[number]
  actor: Address
}

type StoredTerms = Omit<Terms, 'account' | 'role' | 'manager'> & { role: number; manager: Address }

/** Undefined if the chain has no such authority. */
export async function readAuthority(node: NodeClient, id: Hex): Promise<Authority | undefined> {
  const stored = await authorities.read(node, address, 'authorityOf', [id])
  if (stored.root === zeroAddress) return undefined
  return { id, ...stored, name: decodeClearText(stored.name), nextRoot: unlessZero(stored.nextRoot) }
}

export async function readMember(node: NodeClient, id: Hex, account: Address): Promise<AuthorityMember> {
  return toMember(await authorities.read(node, address, 'memberOf', [id, account]))
}

/** One page of an authority's members, in the order of enrolment. */
export async function readMembers(
  node: NodeClient,
  id: Hex,
  { start = 0n, limit = defaultLimit }: PageRange = {},
): Promise<Page<AuthorityMember>> {
  const [entries, total] = await authorities.read(node, address, 'membersOf', [id, start, limit])
  return toPage(entries.map(toMember), start, total)
}

/**
 * One page of an account's authorities, earliest first.
 * @param list `joined` has those that it founded or ever accepted. `invited` has those that enrolled it, as anyone can.
 */
export async function readMemberships(
  node: NodeClient,
  list: 'joined' | 'invited',
  account: Address,
  { start = 0n, limit = defaultLimit }: PageRange = {},
): Promise<Page<Membership>> {
  const view = list === 'joined' ? 'joinedBy' : 'invitationsOf'
  const [ids, total] = await authorities.read(node, address, view, [account, start, limit])
  const memberships = await readEach(ids, async (id) => {
    const [authority, member] = await Promise.all([readAuthority(node, id), readMember(node, id, account)])
    if (!authority) throw new Error('The chain changed while it was being read. Try again.')
    return { authority, member }
  })
  return toPage(memberships, start, total)
}

/** An authority's events, newest first. There may be any number, so stop when you have enough. */
export async function* walkAuthorityTrail(
  node: NodeClient,
  { id, changedAt }: Pick<Authority, 'id' | 'changedAt'>,
): AsyncGenerator<AuthorityEvent> {
  const filter = { address, topics: [authorities.eventTopic('MemberChanged'), id] }
  yield* walkTrail(node, { filter, changedAt, decode })
}

function decode(log: Log): Linked<Omit<AuthorityEvent, keyof TrailPlace>> {
  const event = authorities.decodeEvent('MemberChanged', log)
  if (!event) throw new Error('The node gave an event that was not asked for.')
  const { account, actor, change, member, previousAt } = event
  return [{ change: changes[change] as AuthorityEvent['change'], actor, ...toTerms(account, member) }, previousAt]
}

function toMember(entry: { account: Address; standing: number; member: StoredTerms }): AuthorityMember {
  return { ...toTerms(entry.account, entry.member), standing: standings[entry.standing] as AuthorityMember['standing'] }
}

function toTerms(account: Address, { role, manager, reputation, isValid, isAccepted }: StoredTerms): Terms {
  return { account, role: roles[role] as Terms['role'], manager: unlessZero(manager), reputation, isValid, isAccepted }
}

function unlessZero(account: Address): Address | undefined {
  return account === zeroAddress ? undefined : account
}
