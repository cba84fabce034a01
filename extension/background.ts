import browser, { type Runtime } from 'webextension-polyfill'
import { type Engine, indexedDbStore, startEngine } from '../sdk/wallet/index.ts'
import { lookoutTimer, raiseAlarms } from './alarms.ts'
import { showApprovalsInWindow } from './approvalWindow.ts'
import { followOperations } from './followOperations.ts'
import { isOwnPage } from './isOwnPage.ts'
import { relayPort, screensPort } from './portNames.ts'
import { readConfig } from './readConfig.ts'
import { serveRelay } from './serveRelay.ts'
import { serveScreens } from './serveScreens.ts'
import { sessionStore } from './sessionStore.ts'
import { followTabs, switchTab, type TabSwitch } from './tabs/activation.ts'

async function start(): Promise<Engine> {
  const { networks, hostUrl } = await readConfig()
  const engine = await startEngine({ store: indexedDbStore(), sessionStore, networks, hostUrl })
  followOperations(engine)
  await Promise.all([showApprovalsInWindow(engine), raiseAlarms(engine)])
  return engine
}
const starting = start()

// Listeners are added at once, or the event that woke the background would be missed.
browser.runtime.onConnect.addListener((port) => {
  if (port.name === screensPort) serveScreens(port, starting)
  else if (port.name.startsWith(relayPort)) serveRelay(port, port.name.slice(relayPort.length), starting)
})
browser.runtime.onMessage.addListener((message: unknown, sender: Runtime.MessageSender) =>
  isOwnPage(sender) ? switchTab(message as TabSwitch) : undefined,
)
followTabs()
async function lookOut(): Promise<void> {
  await (await starting).commands.checkAccounts()
}
// For the other timers, being woken is enough.
browser.alarms.onAlarm.addListener(({ name }) => name === lookoutTimer && lookOut())
browser.runtime.onStartup.addListener(lookOut)
