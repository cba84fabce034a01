import { existsSync, mkdirSync, readFileSync } from 'node:fs'
import { execute } from './step.ts'

/** Whether apt-get was tried, which is only as root on Debian. Not on Ubuntu, whose browsers only point at snaps. */
export async function installFromDebian(name: string, debianPackage: string): Promise<boolean> {
  if (!isRootOnDebian()) return false
  console.log(`${name} was not found, so it is being installed with apt-get.`)
  await execute(['apt-get', 'update', '-qq'])
  await execute(['apt-get', 'install', '-y', '-qq', debianPackage], { DEBIAN_FRONTEND: 'noninteractive' })
  return true
}

/** Puts the package's files in `folder`. None of its scripts run, and nothing that it depends on is fetched. */
export async function unpackFromDebian(name: string, debianPackage: string, folder: string): Promise<void> {
  if (!isRootOnDebian()) return
  console.log(`${name} was not found, so Debian's package is being unpacked in ${folder}.`)
  mkdirSync(folder, { recursive: true })
  await execute(['apt-get', 'update', '-qq'])
  const script = 'cd "$1" && apt-get download -qq "$2" && dpkg-deb --extract "$2"_*.deb . && rm "$2"_*.deb'
  await execute(['sh', '-c', script, 'sh', folder, debianPackage])
}

function isRootOnDebian(): boolean {
  const isDebian = existsSync('/etc/os-release') && /^ID="?debian"?$/m.test(readFileSync('/etc/os-release', 'utf8'))
  return isDebian && process.getuid?.() === 0
}
