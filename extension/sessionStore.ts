import browser from 'webextension-polyfill'
import type { Session, SessionStore } from '../sdk/wallet/index.ts'

/** `storage.session` is in memory only, outlives the background, and is closed to content scripts. */
export const sessionStore: SessionStore = {
  get: async () => (await browser.storage.session.get('session')).session as Session | undefined,
  async set(session) {
    if (!session) return browser.storage.session.remove('session')
    await browser.storage.session.set({ session })
    // Wakes a stopped background, whose engine then finds the session over and erases it.
    await browser.alarms.create('lock', { when: session.lockAt })
  },
}
