import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { chromium } from '@playwright/test'

/**
 * SPAREKEY_CHROMIUM, else the Chromium on PATH, else the one that Playwright's installer left.
 * @throws If SPAREKEY_CHROMIUM names nothing, since another browser is not what was asked for.
 */
export function installedChromium(): string | undefined {
  const chosen = process.env.SPAREKEY_CHROMIUM
  if (chosen) {
    const path = existsSync(chosen) ? chosen : onPath(chosen)
    if (!path) throw new Error(`SPAREKEY_CHROMIUM names ${chosen}, which does not exist.`)
    return path
  }
  return onPath('chromium') ?? onPath('chromium-browser') ?? [chromium.executablePath()].find(existsSync)
}

/** The browser for tests. */
export function findChromium(): string {
  const path = installedChromium()
  if (!path) throw new Error('Chromium was not found; set SPAREKEY_CHROMIUM, or let `npm test` install it.')
  return path
}

function onPath(name: string): string | undefined {
  const file = process.platform === 'win32' ? `${name}.exe` : name
  return (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, file))
    .find(existsSync)
}

/**
 * Chromium renders two hidden pages for each window's address bar, which is two fifths of a short test's work.
 * This flag replaces Playwright's own, so it repeats the features that Playwright needs off or that go online.
 */
export const leanFlag = `--disable-features=${[
  'WebUIOmniboxPopup',
  'WebUIOmniboxAimPopup',
  'WebUIOmniboxFullPopup',
  'AimEnabled',
  'AvoidCorsURLLoaderRestartOnRedirect',
  'AvoidUnnecessaryBeforeUnloadCheckSync',
  'DestroyProfileOnBrowserClose',
  'HttpsFirstBalancedModeAutoEnable',
  'HttpsUpgrades',
  'LensOverlay',
  'MediaRouter',
  'NetworkTimeServiceQuerying',
  'OptimizationHints',
  'PaintHolding',
  'PreconnectToSearch',
  'Translate',
].join(',')}`
