import { expect } from './rig/fixtures.ts'
import { enterAddress, panelOf, shellTests } from './rig/shells.ts'
import {
  addressOf,
  answerBackupCheck,
  button,
  field,
  fillPasswords,
  importWallet,
  password,
  unlock,
  writeDownPhrase,
} from './rig/wallet.ts'

const test = shellTests.host

test('the bar refuses what it must not frame, and keeps the dapp', async ({ shell, page, apps }) => {
  await enterAddress(page, 'javascript:alert(1)')
  await expect(page.getByRole('alert')).toContainText('https addresses only')
  await enterAddress(page, `${apps.hostUrl}/index.html`)
  await expect(page.getByRole('alert')).toContainText("the host's own address")
  expect(await shell.request('eth_chainId')).toEqual({ result: '0x7a69' })
})

test("a dapp that redirects to the host's origin gets no page there", async ({ page, apps, site }) => {
  await page.goto(apps.hostUrl)
  await enterAddress(page, `${site.origin}/redirect?to=${apps.hostUrl}/config.json`)
  await expect(page.getByRole('alert')).toContainText('has not asked for a wallet')
  expect(await page.evaluate(() => document.querySelector('iframe').contentDocument)).toBeNull()
})

test('a site that refuses to be framed is explained, and so is one that is down', async ({ page, apps, site }) => {
  await page.goto(apps.hostUrl)
  await enterAddress(page, `${site.origin}/unframeable`)
  await expect(page.getByRole('alert')).toContainText('the site refuses to be framed')
  await expect(page.getByRole('link', { name: 'open it in its own tab' })).toHaveAttribute(
    'href',
    `${site.origin}/unframeable`,
  )

  await page.route('http://localhost:1/', (route) => route.abort())
  await enterAddress(page, 'localhost:1')
  await expect(page.getByRole('alert')).toContainText('http://localhost:1 could not be loaded')
})

test('Approve is beside the frame, and not armed when it first appears', async ({ shell, page }) => {
  await importWallet(shell.screens)
  const firstSight = page.evaluate(
    () =>
      new Promise((resolve) =>
        new MutationObserver(() => {
          const approve = [...document.querySelectorAll('button')].find((other) => other.textContent === 'Approve')
          if (approve) resolve({ disabled: approve.disabled })
        }).observe(document.body, { childList: true, subtree: true }),
      ),
  )
  shell.request('eth_requestAccounts').catch(() => {})
  expect(await firstSight).toEqual({ disabled: true })
  await expect(button(shell.screens, 'Approve')).toBeEnabled()

  const frame = await page.locator('iframe').boundingBox()
  expect((await panelOf(page).boundingBox()).x).toBeGreaterThanOrEqual(frame.x + frame.width)
})

test('a dapp that takes the keyboard from a secret field loses it, and is closed if it tries again', async ({
  shell,
  page,
}) => {
  const grab = () => shell.dapp.evaluate(() => window.focus() ?? document.querySelector('input').focus())
  await button(shell.screens, 'Import wallet').click()
  await field(shell.screens, 'Password').click()
  await grab()
  await expect.poll(() => shell.dapp.evaluate('document.hasFocus()')).toBe(false)
  await page.keyboard.type('correct ')
  await expect(shell.dapp.locator('input')).toHaveValue('')

  await grab().catch(() => {})
  await expect(page.getByRole('alert')).toContainText('kept taking the keyboard')
  await expect(page.locator('iframe')).toHaveCount(0)
  await page.keyboard.type('horse battery')
  await expect(field(shell.screens, 'Password')).toHaveValue(password)
})

test('the user can leave a secret field for the dapp', async ({ shell, page }) => {
  await button(shell.screens, 'Import wallet').click()
  await field(shell.screens, 'Password').click()
  await page.getByRole('main').click()
  await shell.dapp.locator('input').click()
  await page.keyboard.type('for the dapp', { delay: 20 })
  await expect(shell.dapp.locator('input')).toHaveValue('for the dapp')
})

test('a frame that moves on without saying so loses its request, and the next origin inherits nothing', async ({
  shell,
  page,
  otherSite,
}) => {
  const phrase = await shell.importAndConnect()
  for (const next of ['/blank', otherSite.origin]) {
    await shell.request('eth_chainId')
    await shell.dapp.evaluate(
      (to) => {
        const envelope = {
          protocol: 'sparekey',
          type: 'request',
          protocolVersion: 1,
          client: 'silent',
          wallet: wallets[0].info.uuid,
        }
        parent.postMessage({ ...envelope, id: 1, method: 'eth_sendTransaction', params: [{ to }] }, '*')
      },
      addressOf(phrase, 1),
    )
    await shell.screens.getByRole('heading', { name: 'Review' }).waitFor()
    await shell.dapp.evaluate((url) => location.assign(url), next)
    await expect(shell.screens.getByRole('region', { name: 'Balance' })).toBeVisible()
    if (next !== '/blank') continue
    await expect(page.getByLabel('Dapp address')).toHaveValue('')
    await shell.dapp.goto(new URL('/', shell.dapp.url()).href)
  }
  expect(await shell.request('eth_accounts')).toEqual({ result: [] })
  await expect(page.getByLabel('Dapp address')).toHaveValue(otherSite.origin)
})

test('mistakes in a phrase or password are named, and a messy phrase gives the same wallet', async ({
  shell: { screens },
}) => {
  const phrase = 'legal winner thank year wave sausage worth useful legal winner thank yellow'
  await button(screens, 'Import wallet').click()
  await field(screens, 'Recovery phrase').fill(phrase.replace('worth', 'wroth'))
  await fillPasswords(screens, password, 'something else')
  await button(screens, 'Import').click()
  await expect(screens.getByRole('alert')).toHaveText('Word 7, "wroth", is not in the word list. Did you mean "worth"?')

  const numbered = phrase.split(' ').map((word, index) => `${index + 1}.\u00a0${word.toUpperCase()},`)
  await field(screens, 'Recovery phrase').fill(numbered.join('\r\n'))
  await button(screens, 'Import').click()
  await expect(screens.getByRole('alert')).toContainText('The two passwords differ')
  await fillPasswords(screens)
  await button(screens, 'Import').click()
  await expect(screens).toContainText(addressOf(phrase))
})

test('no wallet is stored until the backup check passes, and the phrase then resets a forgotten password', async ({
  shell: { screens },
  page,
}) => {
  await button(screens, 'Create wallet').click()
  await writeDownPhrase(screens)
  await answerBackupCheck(screens, 'wrongword '.repeat(12))
  await expect(screens.getByRole('alert')).toContainText('That is not word')
  await page.reload()
  const phrase = await importWallet(screens)

  await page.reload()
  await button(screens, 'Forgot it? Use your phrase').click()
  await field(screens, 'Recovery phrase').fill(phrase)
  await fillPasswords(screens, 'a new password')
  await button(screens, 'Save and unlock').click()
  await button(screens, 'Lock').click()
  await unlock(screens, 'a new password')
  await expect(screens).toContainText(addressOf(phrase))
})

test('a dapp from elsewhere does not run while a phrase is entered', async ({ page, apps }) => {
  await page.route('https://dapp.example/', (route) =>
    route.fulfill({ contentType: 'text/html', body: '<h1>Dapp</h1>' }),
  )
  await page.goto(apps.hostUrl)
  await enterAddress(page, 'dapp.example')
  const heading = page.frameLocator('iframe').getByRole('heading')
  await expect(heading).toBeVisible()
  await button(panelOf(page), 'Import wallet').click()
  await expect(page.locator('iframe')).toHaveCount(0)
  await button(panelOf(page), 'Back').click()
  await expect(heading).toBeVisible()
})

test('a request dies when its page leaves for one that never finishes loading', async ({ shell, page, otherSite }) => {
  await page.route(`${otherSite.origin}/hanging`, () => {})
  await page.route(`${otherSite.origin}/slow`, (route) =>
    route.fulfill({ contentType: 'text/html', body: '<img src="/hanging">' }),
  )
  await importWallet(shell.screens)
  shell.request('eth_requestAccounts').catch(() => {})
  await button(shell.screens, 'Approve').waitFor()
  await shell.dapp.evaluate((url) => location.assign(url), `${otherSite.origin}/slow`)
  await expect(button(shell.screens, 'Approve')).toBeHidden()
  await expect(page.getByLabel('Dapp address')).toHaveValue('')
})

test('a site that opened the host cannot send its tab elsewhere', async ({ page, context, apps, site }) => {
  await page.goto(site.origin)
  const [host] = await Promise.all([
    context.waitForEvent('page'),
    page.evaluate(`void (tab = open('${apps.hostUrl}'))`),
  ])
  await host.getByLabel('Dapp address').waitFor()
  await expect(page.evaluate(`tab.location = '${site.origin}/blank'`)).rejects.toThrow('permission to navigate')
})

test('a linked dapp is shown before it loads, and stays among the recent ones without its secrets', async ({
  page,
  apps,
  site,
}) => {
  const origins = new Set()
  page.on('request', (sent) => origins.add(new URL(sent.url()).origin))
  const follow = (address) => page.goto(`${apps.hostUrl}/?dapp=${encodeURIComponent(address)}`)
  const stage = page.getByRole('main')

  await follow('javascript:alert(1)')
  await expect(stage.getByRole('alert')).toContainText('https addresses only')
  await follow('https://\u0430pp.example/\u202etxt')
  await expect(stage).toContainText('https://xn--pp-6kc.example/%E2%80%AEtxt')
  await expect(stage).toContainText('invisible characters')
  await expect(stage).toContainText("can imitate another site's")
  const address = `${site.origin}/swap?token=secret#secret`
  await follow(address)
  await expect(stage).toContainText(address)
  await expect(button(stage, 'Open dapp')).toBeEnabled()
  expect([...origins]).toEqual([apps.hostUrl])

  await button(stage, 'Open dapp').click()
  await expect(page.locator('iframe')).toHaveAttribute('src', address)
  expect(page.url()).toBe(`${apps.hostUrl}/`)
  await follow(address)
  await button(stage, 'Cancel').click()
  await expect(page.locator('iframe')).toHaveAttribute('src', `${apps.sampleDappUrl}/`)

  await page.setViewportSize({ width: 360, height: 640 })
  await page.getByLabel('Dapp address').focus()
  for (const key of ['Tab', 'Enter', 'Tab', 'Enter']) await page.keyboard.press(key)
  await expect(page.locator('iframe')).toHaveAttribute('src', `${site.origin}/swap`)
  await button(page, 'Recent dapps').click()
  await button(page, `Remove ${site.origin}/swap`).click()
  await expect(page.getByRole('navigation', { name: 'Recent dapps' })).toContainText('None yet')
})

test('a screen whose code cannot be fetched says so, and the wallet goes on', async ({ shell: { screens }, page }) => {
  await importWallet(screens)
  await page.route('**/Security-*.js', (route) => route.abort())
  await screens.getByRole('button', { name: /^Security/ }).click()
  await expect(screens.getByRole('alert')).toContainText('Check your connection, then reload.')
  await button(screens, 'Back').click()
  await expect(screens.getByRole('region', { name: 'Balance' })).toBeVisible()
})
