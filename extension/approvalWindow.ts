import { computed } from '@preact/signals-core'
import browser from 'webextension-polyfill'
import type { Engine } from '../sdk/wallet/index.ts'

const size = { width: 400, height: 680 }
/** A dapp often follows one request with another, and the window should not blink between them. */
const lingerMs = 400

/** Keeps a window open for as long as a request waits. Closing it rejects them all. */
export async function showApprovalsInWindow({ state, commands }: Engine): Promise<void> {
  // The user's own requests show in the page where they were made.
  const asking = computed(() => state.value.approvals.some(({ site }) => site))
  // A stopped background's requests died with it, but its window is still there.
  let windowId = (await browser.storage.session.get('approvalWindow')).approvalWindow as number | undefined
  let steps = Promise.resolve()

  async function open(): Promise<void> {
    const { left = 0, top = 0, width = size.width } = await browser.windows.getLastFocused()
    const options = { url: 'wallet.html?view=approval', type: 'popup' as const, ...size }
    // The browser refuses a position that is mostly off screen.
    const created = await browser.windows
      .create({ ...options, left: left + width - size.width, top })
      .catch(() => browser.windows.create(options))
    windowId = created.id
    await browser.storage.session.set({ approvalWindow: windowId })
  }

  async function close(id: number): Promise<void> {
    windowId = undefined
    await browser.storage.session.remove('approvalWindow')
    await browser.windows.remove(id).catch(() => {})
  }

  function reconcile(): void {
    steps = steps
      .then(() => {
        if (asking.value && windowId === undefined) return open()
        if (!asking.value && windowId !== undefined) return close(windowId)
      })
      .catch(() => commands.rejectAll())
  }

  browser.windows.onRemoved.addListener((id) => {
    if (id !== windowId) return
    windowId = undefined
    void commands.rejectAll()
  })
  if (windowId !== undefined) await close(windowId)
  asking.subscribe((isAsking) => setTimeout(reconcile, isAsking ? 0 : lingerMs))
}
