import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { installedDist } from '../files/installedDist.ts'

/** The dist/ of the installed package, or of the checkout when this runs from source. */
const ownDist = import.meta.url.endsWith('.ts') ? fileURLToPath(new URL('../../dist', import.meta.url)) : installedDist

const mediaTypes = {
  'index.html': 'text/html; charset=utf-8',
  'main.js': 'text/javascript; charset=utf-8',
  'main.css': 'text/css; charset=utf-8',
  'icon.svg': 'image/svg+xml',
}
type PageFile = keyof typeof mediaTypes

/** The files of a service's page are listed, so no path can lead anywhere else. */
export function isPageFile(name: string): name is PageFile {
  return Object.hasOwn(mediaTypes, name)
}

/** Undefined if the build's `target` is missing from `dist`. */
export function readPageFile(
  target: string,
  name: PageFile,
  dist: string = ownDist,
): Promise<{ type: string; body: Buffer } | undefined> {
  return readFile(join(dist, target, name)).then(
    (body) => ({ type: mediaTypes[name], body }),
    () => undefined,
  )
}
