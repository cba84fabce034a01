import { existsSync } from 'node:fs'
import { expect, type Page } from '@playwright/test'
import { id } from 'ethers'
import { socialLoginFolder } from '../scripts/buildSocialLogin.ts'
import type { Hex } from '../sdk/chain/index.ts'
import { keyFromPrivateKey } from '../sdk/keys/index.ts'
import { hashToSign, orderToSign } from '../test/signables.ts'
import { openSigner, run, test } from './rig/keyPages.ts'
import { answerForWeb3Auth } from './rig/web3auth.ts'

const secret = id('social') as Hex
const twin = keyFromPrivateKey(secret)
/** None for analytics. */
const expectedHosts = /\.web3auth\.io$|^(accounts\.google|fonts\.googleapis|js\.hcaptcha)\.com$/

const press = (signer: Page, name: string): Promise<void> => signer.getByRole('button', { name }).click()
// Web3Auth hides this button from the accessibility tree.
const pickGoogle = (signer: Page): Promise<void> => signer.locator('button:has(img[src*=google])').click()

test.beforeAll(() => {
  if (!existsSync(socialLoginFolder)) throw new Error('Social login has not been built. Run: npm test -- social-login')
})

for (const shell of ['host', 'extension'] as const) {
  test(`the ${shell} signs with the key behind a login`, async ({ context, page, pages }) => {
    const servers = await answerForWeb3Auth(context, secret)
    const signer = await openSigner(page, pages[shell], pages.socialLoginUrl)
    const complaints: string[] = []
    signer.on('console', (line) => /Content Security Policy/.test(line.text()) && complaints.push(line.text()))

    const signing = run(page, `providerKey(signer.provider, '${twin.id}').sign(orderToSign())`)
    await expect(signer.getByRole('button', { name: 'Continue with Web3Auth' })).toBeEnabled()
    expect([...servers.hosts]).toEqual([])
    await press(signer, 'Continue with Web3Auth')
    await pickGoogle(signer)
    await expect(signer.getByText('Café')).toBeVisible()
    await press(signer, 'Approve')
    expect(await signing).toEqual({ result: await twin.sign(orderToSign()) })

    const again = run(page, `providerKey(signer.provider, '${twin.id}').sign(hashToSign)`)
    await press(signer, 'Continue with Web3Auth')
    await press(signer, 'Approve')
    expect(await again).toEqual({ result: await twin.sign(hashToSign) })

    const kept = await signer.evaluate(() => JSON.stringify([localStorage, document.cookie]))
    expect([servers.sessionId, secret.slice(2)].filter((text) => kept.includes(text))).toEqual([])
    expect(await signer.evaluate(() => window.opener)).toBeNull()
    expect([...servers.hosts].filter((host) => !expectedHosts.test(host))).toEqual([])
    expect(complaints).toEqual([])
  })
}

test('an opener that it is not set up for is refused, and Web3Auth never loads', async ({ context, page, pages }) => {
  const servers = await answerForWeb3Auth(context, secret)
  const signer = await openSigner(page, pages.stranger, pages.socialLoginUrl)
  const sentence = `This page is not set up to sign for ${pages.stranger}.`
  expect((await run(page, 'connectSigner(signer.provider)')).error).toContain(sentence)
  await expect(signer.getByRole('alert')).toHaveText(sentence)
  expect([...servers.hosts]).toEqual([])
})

test('servers that are down get a sentence, and the next try works', async ({ context, page, pages }) => {
  const servers = Object.assign(await answerForWeb3Auth(context, secret), { isDown: true })
  const signer = await openSigner(page, pages.host, pages.socialLoginUrl)
  const connecting = run(page, 'connectSigner(signer.provider)')
  await press(signer, 'Continue with Web3Auth')
  await expect(signer.getByRole('alert')).toContainText('Web3Auth could not start.')
  servers.isDown = false
  await press(signer, 'Continue with Web3Auth')
  await pickGoogle(signer)
  expect(await connecting).toEqual({ result: twin.id })
})
