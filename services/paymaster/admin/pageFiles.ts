import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { installedDist } from '../../cli/installedDist.ts'
import { AdminError } from './AdminError.ts'

/** The dist/ of the installed package, or of the checkout when this runs from source. */
export const ownDist = import.meta.url.endsWith('.ts')
  ? fileURLToPath(new URL('../../../dist', import.meta.url))
  : installedDist

const mediaTypes = new Map([
  ['index.html', 'text/html; charset=utf-8'],
  ['main.js', 'text/javascript; charset=utf-8'],
  ['main.css', 'text/css; charset=utf-8'],
  ['icon.svg', 'image/svg+xml'],
])

/** The page's files are listed, so no path can lead anywhere else. */
export async function readPageFile(dist: string, name: string): Promise<{ type: string; body: Buffer }> {
  const type = mediaTypes.get(name)
  if (!type) throw new AdminError(404, 'There is no such page.')
  const body = await readFile(join(dist, 'paymaster-admin', name)).catch(() => {
    throw new AdminError(503, 'The admin page is not built. Run: npm run build -- paymaster-admin')
  })
  return { type, body }
}
