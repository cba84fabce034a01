import { expect, test } from 'vitest'
import { createRateLimiter } from './rateLimits.ts'

test('a key and a policy each have their own count, and a key takes no share of its address', async () => {
  const limiter = createRateLimiter({ key: 3, policy: 2, client: 1 })
  async function ask(client, access) {
    await limiter.admit(client)
    await limiter.admitAccess(client, access)
  }
  const keyed = { keyId: 'one', policyId: 'shared' }
  for (let count = 0; count < 3; count++) await ask('server', keyed)
  await expect(ask('server', keyed)).rejects.toThrow('for this API key')
  await ask('another server', { ...keyed, keyId: 'two' })

  for (const client of ['ann', 'bob']) await ask(client, { policyId: 'shared' })
  await expect(ask('cy', { policyId: 'shared' })).rejects.toThrow('for this policy')
  await expect(ask('ann', { policyId: 'other' })).rejects.toThrow('for this client address')
  await ask('dee', { policyId: 'other' })
})
