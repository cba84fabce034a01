import { NotInstalledError } from './notInstalled.ts'

/** Loads a package that is too heavy to be installed for everyone. */
export async function importOptional<Module>(name: string, load: () => Promise<Module>): Promise<Module> {
  try {
    return await load()
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== 'ERR_MODULE_NOT_FOUND') throw cause
    throw new NotInstalledError([name], { cause })
  }
}
