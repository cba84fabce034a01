// Which tabs have the wallet: those that the user clicked on, until they leave the origin or are switched off.
import browser, { type Tabs } from 'webextension-polyfill'
import { webOrigin } from '../../sdk/protocol/fields.ts'
import type { Caller } from '../answerCalls.ts'
import { inject, injectEarly } from './injection.ts'
import { addRelay, dismissRelay, relaysIn } from './relays.ts'
import { showWhetherActive } from './toolbar.ts'
import { saveVisits, type Visit, withVisits } from './visits.ts'

/** From the popup. Without `isOn` it has just opened, which switches the tab on unless the user switched it off. */
export interface TabSwitch {
  tabId: number
  isOn?: boolean
}

export type TabState = Pick<Visit, 'origin' | 'isOn'>

/** Resolves with nothing for a tab that cannot have the wallet. */
export function switchTab({ tabId, isOn: wish }: TabSwitch): Promise<TabState | undefined> {
  return withVisits(async (visits) => {
    const origin = originOf(await browser.tabs.get(tabId))
    if (!origin) return undefined
    const earlier = visits.find((visit) => visit.tabId === tabId && visit.origin === origin)
    const isOn = wish ?? earlier?.isOn ?? true
    if (isOn && !(await inject(tabId))) return undefined
    if (!isOn) for (const relay of relaysIn(tabId)) dismissRelay(relay)
    await keep([...visits.filter((visit) => visit !== earlier), { tabId, origin, isOn, isGranted: true }])
    if (!isOn) await showWhetherActive(tabId)
    return { origin, isOn }
  })
}

/** Dismisses the relay of a tab that is switched off. The back-forward cache may have kept one from before. */
export function admitRelay(relay: Caller, tabId: number, origin: string): Promise<void> {
  return withVisits((visits) => {
    if (visits.some((visit) => visit.tabId === tabId && visit.origin === origin && !visit.isOn)) {
      return dismissRelay(relay)
    }
    addRelay(relay, tabId)
    void showWhetherActive(tabId)
  })
}

/** Call it as the background starts. */
export function followTabs(): void {
  listenToTabs(true)
  void withVisits((visits) => listenToTabs(visits.length > 0))
}

/** Only while there is something to follow, since every load in every tab wakes the background. */
function listenToTabs(isWanted: boolean): void {
  const change = isWanted ? 'addListener' : 'removeListener'
  browser.tabs.onUpdated[change](onUpdated)
  browser.tabs.onRemoved[change](onRemoved)
}

function onUpdated(tabId: number, { status }: Tabs.OnUpdatedChangeInfoType): void {
  if (!status) return
  void withVisits(async (visits) => {
    const visit = visits.find((other) => other.tabId === tabId && other.isGranted)
    if (!visit) return
    // The browser tells a tab's address for as long as the click counts.
    if ((await browser.tabs.get(tabId).then(originOf, () => undefined)) === visit.origin) {
      if (visit.isOn) await inject(tabId)
      return
    }
    const others = visits.filter((other) => other !== visit)
    await keep(visit.isOn ? others : [...others, { ...visit, isGranted: false }])
  })
}

function onRemoved(tabId: number): void {
  void withVisits(async (visits) => {
    const others = visits.filter((visit) => visit.tabId !== tabId)
    if (others.length < visits.length) await keep(others)
  })
}

async function keep(visits: Visit[]): Promise<void> {
  listenToTabs(visits.length > 0)
  await saveVisits(visits)
  await injectEarly(visits)
}

function originOf({ url }: Tabs.Tab): string | undefined {
  const origin = url && new URL(url).origin
  return webOrigin(origin) ? origin : undefined
}
