// Plain JavaScript, because it runs before anything is installed.
import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'

/** @typedef {Record<string, { version?: string, optional?: boolean, extraneous?: boolean }>} Packages */

/**
 * Whether node_modules holds what the lock file names, going by the record that npm writes last.
 * Optional packages may be absent: most are another platform's binaries. npm never installs extraneous ones.
 * @param {string} root
 * @returns {boolean}
 */
export function isInstalled(root) {
  const wanted = readPackages(join(root, 'package-lock.json'))
  const installed = readPackages(join(root, 'node_modules/.package-lock.json'))
  if (!wanted || !installed) return false
  return Object.entries(wanted).every(([path, { version, optional, extraneous }]) => {
    return path === '' || (installed[path] ? installed[path].version === version : optional || extraneous)
  })
}

/**
 * Runs `npm ci` if it is needed, and ends the process if that fails.
 * @param {string} root
 */
export function ensureInstalled(root) {
  if (isInstalled(root)) return
  console.log('Installing dependencies with npm ci…')
  // Through a shell, since npm is a .cmd file on Windows. NODE_ENV=production would leave out the tools.
  // Foundry's install scripts are written for a POSIX shell, and the binaries come without them.
  const scripts = process.platform === 'win32' ? ' --ignore-scripts' : ''
  const command = `npm ci --include=dev --include=optional --no-audit --no-fund${scripts}`
  if (spawnSync(command, { cwd: root, shell: true, stdio: 'inherit' }).status === 0) return
  console.error('The dependencies could not be installed; npm says why above.')
  process.exit(1)
}

/**
 * @param {string} path
 * @returns {Packages | undefined}
 */
function readPackages(path) {
  try {
    return JSON.parse(readFileSync(path, 'utf8')).packages
  } catch {
    return undefined
  }
}
