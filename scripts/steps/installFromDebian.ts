import { existsSync, readFileSync } from 'node:fs'
import { execute } from './step.ts'

/** Whether apt-get was tried, which is only as root on Debian. Not on Ubuntu, whose browsers only point at snaps. */
export async function installFromDebian(name: string, debianPackage: string): Promise<boolean> {
  const isDebian = existsSync('/etc/os-release') && /^ID="?debian"?$/m.test(readFileSync('/etc/os-release', 'utf8'))
  if (process.getuid?.() !== 0 || !isDebian) return false
  console.log(`${name} was not found, so it is being installed with apt-get.`)
  await execute(['apt-get', 'update', '-qq'])
  await execute(['apt-get', 'install', '-y', '-qq', debianPackage], { DEBIAN_FRONTEND: 'noninteractive' })
  return true
}
