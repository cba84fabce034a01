import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'

/** The licence of each package that one of `sources` belongs to, or undefined if all of them are ours. */
export function thirdPartyNotices(sources: string[]): string | undefined {
  const folders = new Set(sources.flatMap((path) => packageOf(path) ?? []))
  if (folders.size === 0) return undefined
  // A set again, as npm may install one version in several places.
  const notices = [...new Set([...folders].map(noticeOf))].sort()
  const opening = 'The files in this folder hold code from these packages.'
  return `${[opening, ...notices].join(`\n\n${'='.repeat(80)}\n`)}\n`
}

const packageFolder = /^.*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/

/** A package may ship bits of others under a `node_modules` of its own, with no manifest. They count as its own. */
function packageOf(path: string): string | undefined {
  const folder = packageFolder.exec(path)?.[0]
  return !folder || existsSync(join(folder, 'package.json')) ? folder : packageOf(dirname(folder))
}

function noticeOf(folder: string): string {
  const read = (file: string): string => readFileSync(join(folder, file), 'utf8').replaceAll('\r\n', '\n').trim()
  const { name, version, license = 'see below', author } = JSON.parse(read('package.json'))
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && /^(licen[cs]e|copying|notice)/i.test(entry.name))
    .map((entry) => entry.name)
    .sort()
    .map(read)
  if (texts.length === 0) texts.push(`By ${author?.name ?? author ?? 'its authors'}. It comes with no licence file.`)
  return [`${name} ${version} (${license.type ?? license})`, ...texts].join('\n\n')
}
