import { expect, test } from 'vitest'
import { measure } from './size.ts'

test("the client and the host's first load stay within their targets", async () => {
  const { client, hostFirstLoad } = await measure()
  expect(client.bytes).toBeLessThanOrEqual(client.target)
  expect(Object.keys(hostFirstLoad.files)).toEqual(expect.arrayContaining(['index.html', 'main.js', 'main.css']))
  expect(hostFirstLoad.bytes).toBeLessThanOrEqual(hostFirstLoad.target)
})
