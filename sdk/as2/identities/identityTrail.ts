import { zeroPadValue } from 'ethers'
import type { Address, Hex, Log, NodeClient } from '../../chain/index.ts'
import { decodeClearText } from '../clearText.ts'
import { type Linked, type TrailPlace, walkTrail } from '../trail.ts'
import { type AttributeValue, decodeValue } from './attributeValue.ts'
import { identitiesAddress } from './contracts.generated.ts'
import { type Identity, identities } from './identities.ts'

type Change =
  | ({ type: 'set'; actor: Address; name: string } & AttributeValue)
  | { type: 'deleted'; actor: Address; name: string }
  | { type: 'editor'; editor: Address; allowed: boolean }

export type IdentityEvent = TrailPlace & Change

/** An identity's events, newest first. There may be any number, so stop when you have enough. */
export async function* walkIdentityTrail(
  node: NodeClient,
  { owner, changedAt }: Pick<Identity, 'owner' | 'changedAt'>,
): AsyncGenerator<IdentityEvent> {
  const events = (['AttributeSet', 'AttributeDeleted', 'EditorChanged'] as const).map(identities.eventTopic)
  const filter = { address: identitiesAddress, topics: [events, zeroPadValue(owner, 32) as Hex] }
  yield* walkTrail(node, { filter, changedAt, decode })
}

function decode(log: Log): Linked<Change> {
  const set = identities.decodeEvent('AttributeSet', log)
  if (set) {
    const { actor, name, value, previousAt } = set
    return [{ type: 'set', actor, name: decodeClearText(name), ...decodeValue(value) }, previousAt]
  }
  const deleted = identities.decodeEvent('AttributeDeleted', log)
  if (deleted) {
    const { actor, name, previousAt } = deleted
    return [{ type: 'deleted', actor, name: decodeClearText(name) }, previousAt]
  }
  const changed = identities.decodeEvent('EditorChanged', log)
  if (!changed) throw new Error('The node gave an event that was not asked for.')
  const { editor, allowed, previousAt } = changed
  return [{ type: 'editor', editor, allowed }, previousAt]
}
