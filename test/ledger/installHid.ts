/** Takes a report from the computer, and gives the device's. Undefined is a cable pulled out. */
export type Cable = (report: number[]) => Promise<number[][] | undefined> | number[][] | undefined

/**
 * Puts a `navigator.hid` with one Ledger in place, wired to the global function `ledgerCable`.
 * It uses nothing from outside its body, so that Playwright can run it in a page.
 */
export function installHid(): void {
  const hid = new EventTarget()
  let isGranted = false
  const device = Object.assign(new EventTarget(), {
    vendorId: 0x2c97,
    productId: 0x5011,
    opened: false,
    async open() {
      if (device.opened) throw new DOMException('The device is already open.', 'InvalidStateError')
      device.opened = true
    },
    async close() {
      device.opened = false
    },
    async sendReport(_id: number, report: Uint8Array) {
      if (!device.opened) throw new DOMException('The device must be opened first.', 'InvalidStateError')
      const replies = await (Object(globalThis).ledgerCable as Cable)([...report])
      for (const reply of replies ?? []) {
        const data = new DataView(Uint8Array.from(reply).buffer)
        device.dispatchEvent(Object.assign(new Event('inputreport'), { data }))
      }
      if (replies) return
      device.opened = false
      hid.dispatchEvent(Object.assign(new Event('disconnect'), { device }))
    },
  })
  Object.assign(hid, {
    getDevices: async () => (isGranted ? [device] : []),
    async requestDevice() {
      if (navigator.userActivation?.isActive === false) throw new DOMException('Needs a click.', 'SecurityError')
      isGranted = true
      return [device]
    },
  })
  Object.defineProperty(navigator, 'hid', { value: hid, configurable: true })
}
