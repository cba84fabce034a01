import { afterAll, beforeAll, expect, test } from 'vitest'
import { startNarrowNode } from '../../../test/narrowNode.ts'
import { startNotaryChain } from '../../../test/notaryChain.ts'
import { authoritiesBytecode, identitiesBytecode } from './contracts.generated.ts'
import { identities } from './identities.ts'
import {
  authorityCall,
  deleteAttributeCall,
  identitiesAddress,
  prepareAuthority,
  readAuthority,
  readIdentity,
  readMember,
  readMembers,
  readMemberships,
  setAttributeCall,
  setEditorCall,
  walkAuthorityTrail,
  walkIdentityTrail,
} from './index.ts'

let chain
let node

beforeAll(async () => {
  chain = await startNotaryChain(identitiesBytecode, authoritiesBytecode)
  node = chain.node
})
afterAll(() => chain.stop())

const people = (count) => Promise.all(Array.from({ length: count }, chain.someone))

async function earliestFirst(walk) {
  const events = []
  for await (const event of walk) events.unshift(event)
  return events
}

test('every type comes back as it was set, over several pages', async () => {
  const [owner] = await people(1)
  const samples = {
    string: ['', '\uFEFFé😀', 'x'.repeat(256)],
    number: [0n, -(2n ** 255n), 2n ** 255n - 1n],
    address: [owner],
    bool: [true, false],
  }
  const values = Object.entries(samples).flatMap(([kind, items]) =>
    [...items, items, []].map((value) => ({ kind, value })),
  )
  const expected = values.map((value, place) => ({ name: `${100 + place}`, ...value, setter: owner }))
  for (const attribute of expected) await chain.act(owner, setAttributeCall(owner, attribute.name, attribute))
  expect(expected.length).toBeGreaterThan(16)
  expect((await readIdentity(node, owner)).attributes).toMatchObject(expected)
})

test('a value past a limit is refused with the reason', async () => {
  const [owner] = await people(1)
  for (const [name, value, reason] of [
    ['', { kind: 'bool', value: true }, 'needs a name'],
    ['é'.repeat(33), { kind: 'bool', value: true }, 'name has 66 bytes'],
    ['a', { kind: 'string', value: 'x'.repeat(257) }, 'limit is 256'],
    ['a', { kind: 'number', value: 2n ** 255n }, '2^255'],
    ['a', { kind: 'address', value: '0x12' }, '40 hex digits'],
    ['a', { kind: 'bool', value: Array(33).fill(true) }, 'at most 32'],
  ]) {
    expect(() => setAttributeCall(owner, name, value)).toThrow(reason)
  }
})

test('an editor’s attribute that is not UTF-8 can be read and deleted, and the trail tells it all', async () => {
  const [owner, editor] = await people(2)
  await chain.act(owner, setEditorCall(editor, true))
  const garbled = identities.encodeCall('setAttribute', [owner, '0xff', { kind: 0, isList: false, items: ['0xc0'] }])
  await chain.act(editor, { to: identitiesAddress, data: garbled })
  await chain.act(owner, setEditorCall(editor, false))
  const [attribute] = (await readIdentity(node, owner)).attributes
  await chain.act(owner, deleteAttributeCall(owner, attribute))

  const narrow = await startNarrowNode(chain.nodeUrl, 3)
  const identity = await readIdentity(narrow.node, owner)
  expect(identity).toMatchObject({ attributes: [], editors: [] })
  expect(await earliestFirst(walkIdentityTrail(narrow.node, identity))).toMatchObject([
    { type: 'editor', editor, allowed: true },
    { type: 'set', actor: editor, name: '\uFFFD', value: '\uFFFD', time: attribute.setAt },
    { type: 'editor', editor, allowed: false },
    { type: 'deleted', actor: owner },
  ])
  expect(Math.max(...narrow.widths)).toBeLessThanOrEqual(3)
})

test('gas estimated in the second of an attribute’s last change suffices to replace it in a later one', async () => {
  const [owner] = await people(1)
  for (const value of [1n, 2n]) await chain.act(owner, setAttributeCall(owner, 'a', { kind: 'number', value }))
  expect((await readIdentity(node, owner)).attributes).toMatchObject([{ value: 2n }])
})

test('a name is the same in either Unicode form', async () => {
  const [owner] = await people(1)
  await chain.act(owner, setAttributeCall(owner, 'caf\u00e9', { kind: 'bool', value: true }))
  await chain.act(owner, setAttributeCall(owner, 'cafe\u0301', { kind: 'bool', value: false }))
  expect((await readIdentity(node, owner)).attributes).toMatchObject([{ name: 'caf\u00e9', value: false }])
})

test('an organisation’s life is read back as standings and as a trail', async () => {
  const [root, admin, user] = await people(3)
  const { id, call } = prepareAuthority(root, 'Quorvane')
  const act = (from, type, fields = {}) => chain.act(from, authorityCall(id, { type, ...fields }))
  const standing = async (account) => (await readMember(node, id, account)).standing
  expect(await readAuthority(node, id)).toBeUndefined()
  await chain.act(root, call)
  await act(root, 'enrol', { account: admin, role: 'admin' })
  await act(admin, 'setAccepted', { isAccepted: true })
  expect(await standing(user)).toBe('not-enrolled')
  await act(admin, 'enrol', { account: user, role: 'user' })

  expect((await readMemberships(node, 'joined', user)).items).toEqual([])
  expect((await readMemberships(node, 'invited', user)).items).toMatchObject([
    { authority: { id, name: 'Quorvane', root }, member: { standing: 'not-accepted', manager: admin } },
  ])
  await act(user, 'setAccepted', { isAccepted: true })
  await act(admin, 'setReputation', { account: user, reputation: 80 })
  await act(root, 'setValidity', { account: admin, isValid: false })
  expect([await standing(admin), await standing(user)]).toEqual(['invalidated', 'unvouched'])
  await act(root, 'setManager', { account: user, manager: root })
  await act(root, 'setRole', { account: admin, role: 'user' })
  await act(root, 'offerRoot', { account: user })
  await act(root, 'withdrawRootOffer')
  await act(root, 'offerRoot', { account: user })
  await act(user, 'takeRoot')
  await act(root, 'setAccepted', { isAccepted: false })

  expect(await readMembers(node, id, { start: 2n })).toMatchObject({
    items: [{ account: user, role: 'root', standing: 'good', reputation: 80, manager: undefined }],
    total: 3n,
  })
  const narrow = await startNarrowNode(chain.nodeUrl, 3)
  const trail = await earliestFirst(walkAuthorityTrail(narrow.node, await readAuthority(narrow.node, id)))
  expect(trail.map(({ actor, change, account }) => [actor, change, account])).toEqual([
    [root, 'founded', root],
    [root, 'enrolled', admin],
    [admin, 'accepted', admin],
    [admin, 'enrolled', user],
    [user, 'accepted', user],
    [admin, 'reputation', user],
    [root, 'validity', admin],
    [root, 'manager', user],
    [root, 'role', admin],
    [root, 'root-offered', user],
    [root, 'root-offer-withdrawn', user],
    [root, 'root-offered', user],
    [user, 'root-handed-over', root],
    [user, 'root-taken', user],
    [root, 'left', root],
  ])
  expect(() => authorityCall(id, { type: 'setReputation', account: user, reputation: 101 })).toThrow('0 to 100')
})
