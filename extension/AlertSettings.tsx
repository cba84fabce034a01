import type { VNode } from 'preact'
import { useEffect, useState } from 'preact/hooks'
import browser, { type Permissions } from 'webextension-polyfill'
import { Button } from '../sdk/ui/index.ts'

const notifications: Permissions.Permissions = { permissions: ['notifications'] }

export function AlertSettings(): VNode {
  const [allowed, setAllowed] = useState<boolean>()
  useEffect(() => void browser.permissions.contains(notifications).then(setAllowed), [])
  return (
    <>
      <p>
        While this browser runs, Sparekey checks every five minutes and marks its toolbar icon
        {allowed && ', and sends you a notification'}. For other times, run <code>sparekey watch</code>.
      </p>
      {allowed === false && (
        <Button onClick={() => browser.permissions.request(notifications).then(setAllowed)}>Allow notifications</Button>
      )}
    </>
  )
}
