import { type Address, type Log, type NodeClient, parseAddress } from '../../chain/index.ts'
import { type Linked, readTrail, type TrailPlace } from '../trail.ts'
import { signatureRequests } from './calls.ts'
import { signatureRequestsAddress } from './contracts.generated.ts'
import type { SignatureRequest } from './readRequests.ts'

export interface RequestEvent extends TrailPlace {
  type: 'requested' | 'signed' | 'declined' | 'cancelled'
  by: Address
}

/**
 * A request's events, earliest first. Expiry is not one: it comes by the clock alone.
 * @throws If the node no longer has some of them.
 */
export function readRequestTrail(
  node: NodeClient,
  { id, changedAt }: Pick<SignatureRequest, 'id' | 'changedAt'>,
): Promise<RequestEvent[]> {
  const filter = { address: signatureRequestsAddress, topics: [null, id] }
  return readTrail(node, { filter, changedAt, decode })
}

function decode(log: Log): Linked<Omit<RequestEvent, keyof TrailPlace>> {
  // By its topics alone, since a label that is not UTF-8 makes the rest unreadable.
  const [topic, , requester = ''] = log.topics
  if (topic === signatureRequests.eventTopic('Requested')) {
    return [{ type: 'requested', by: parseAddress(`0x${requester.slice(-40)}`) }, 0]
  }
  const signed = signatureRequests.decodeEvent('Signed', log)
  if (signed) return [{ type: 'signed', by: signed.signer }, signed.previousAt]
  const declined = signatureRequests.decodeEvent('Declined', log)
  if (declined) return [{ type: 'declined', by: declined.signer }, declined.previousAt]
  const cancelled = signatureRequests.decodeEvent('Cancelled', log)
  if (cancelled) return [{ type: 'cancelled', by: cancelled.requester }, cancelled.previousAt]
  throw new Error("The node sent an event that is not one of a request's. Try another node.")
}
