import { join } from 'node:path'
import { type Lock, lockFile } from '../files/lockFile.ts'

/** Creates the folder and claims it, since two devnets would overwrite each other's chain. */
export function lockHome(home: string): Promise<Lock> {
  return lockFile(join(home, 'devnet.lock'), {
    held: (pid) => `Another devnet (process ${pid}) uses ${home}; stop it or set SPAREKEY_HOME to another folder.`,
    unwritable: (code) => `${home} is not a folder that can be written (${code}); set SPAREKEY_HOME to one.`,
  })
}
