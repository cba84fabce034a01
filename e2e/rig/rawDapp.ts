// The test dapp without our client, in Playwright's pages or Puppeteer's.

import { randomBytes } from 'node:crypto'
import { inspect } from 'node:util'
import { expect, type Frame } from '@playwright/test'
import { getAddress } from 'viem'
import type { Reply } from './dapp.ts'

export const newAddress = (): `0x${string}` => getAddress(`0x${randomBytes(20).toString('hex')}`)
export const spelledOut = (value: unknown): string =>
  inspect(value, { depth: null, maxStringLength: null, maxArrayLength: null })

/** Gives the page `heard`, and `post`, which speaks the protocol without our client and so can say anything. */
export async function goRaw(dapp: Frame): Promise<void> {
  await dapp.waitForFunction('window.wallets?.length')
  await dapp.evaluate(() => {
    window.heard = []
    addEventListener('message', ({ data }) => heard.push(data))
    const wallet = wallets[0].info.uuid
    window.envelope = { protocol: 'sparekey', type: 'request', protocolVersion: 1, client: 'raw', wallet }
    window.post = (fields) => top.postMessage({ ...envelope, ...fields }, '*')
  })
}

export const post = (dapp: Frame, fields: object): Promise<void> => dapp.evaluate((sent) => window.post(sent), fields)

export async function replyTo(dapp: Frame, id: number): Promise<Reply> {
  const find = (): Promise<Reply> =>
    dapp.evaluate(
      (asked) => heard.find(({ type, client, id }) => type === 'response' && client === 'raw' && id === asked),
      id,
    )
  await expect.poll(find, { intervals: [20] }).toBeTruthy()
  return find()
}

/** Runs in a page: all that its origin has stored. */
export async function readStorage(): Promise<unknown[]> {
  const done = (query) => new Promise((resolve) => query.addEventListener('success', () => resolve(query.result)))
  const found = [{ ...localStorage }, { ...sessionStorage }, document.cookie]
  for (const { name } of await indexedDB.databases()) {
    const database = await done(indexedDB.open(name))
    for (const store of database.objectStoreNames) {
      found.push(await done(database.transaction(store).objectStore(store).getAll()))
    }
  }
  return [found, await window.chrome?.storage?.local.get(), await window.chrome?.storage?.session.get()]
}

/** Posts `message` to the top window from two frames at `url` inside the dapp: one with its origin, one with none. */
export async function postFromInnerFrames(dapp: Frame, url: string, message: (id: number) => object): Promise<void> {
  for (const [id, sandbox] of ['allow-scripts', 'allow-scripts allow-same-origin'].entries()) {
    const inner = await dapp.evaluateHandle(
      async (fields) => {
        const frame = document.body.appendChild(Object.assign(document.createElement('iframe'), fields))
        await new Promise((onload) => Object.assign(frame, { onload }))
        return frame
      },
      { sandbox, src: url },
    )
    await (await inner.contentFrame()).evaluate((sent) => top.postMessage(sent, '*'), message(id))
  }
}
