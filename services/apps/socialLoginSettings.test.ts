import { expect, test } from 'vitest'
import { installCommand } from '../../test/command.ts'
import { freePort, freePorts } from '../../test/freePorts.ts'
import { readSettings } from '../devnet/settings.ts'

const on = { SPAREKEY_WEB3AUTH_CLIENT_ID: 'id' }

test('without a client id there is no social login, whatever else is set', () => {
  expect(readSettings({ SPAREKEY_WEB3AUTH_CLIENT_ID: ' ', SPAREKEY_SOCIAL_PORT: 'x' }).socialLogin).toBeUndefined()
})

test('a client id turns it on', () => {
  const openers = ['https://wallet.example', 'chrome-extension://abc']
  expect(readSettings({ ...on, SPAREKEY_SOCIAL_OPENERS: openers.join(', ') }).socialLogin).toEqual({
    clientId: 'id',
    network: 'sapphire_devnet',
    openers,
    port: 49305,
  })
})

test.each([
  ['SPAREKEY_SOCIAL_PORT', '0'],
  ['SPAREKEY_SOCIAL_PORT', '49304'],
  ['SPAREKEY_WEB3AUTH_NETWORK', 'mainnet'],
  ['SPAREKEY_SOCIAL_OPENERS', '*'],
  ['SPAREKEY_SOCIAL_OPENERS', 'https://wallet.example/'],
])('%s=%s is refused by name', (setting, value) => {
  expect(() => readSettings({ ...on, [setting]: value })).toThrow(setting)
})

test('the installed command says that social login needs a checkout', async () => {
  const { start } = await installCommand()
  const env = { ...(await freePorts()).env, ...on, SPAREKEY_SOCIAL_PORT: `${await freePort()}` }
  expect((await start(['devnet'], env).ended).stderr).toContain('Social login needs npm start in a checkout')
})
