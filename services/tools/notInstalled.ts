import manifest from '../../package.json' with { type: 'json' }

const testedVersions: Record<string, string> = manifest.devDependencies
/** Foundry's install script is written for a POSIX shell, and none of these packages needs its own. */
const flags = process.platform === 'win32' ? ['--ignore-scripts'] : []

/** Names optional packages that are missing, with the one command that installs the versions that were tested. */
export class NotInstalledError extends Error {
  readonly packages: string[]

  constructor(packages: string[], options?: ErrorOptions) {
    const subject = `${new Intl.ListFormat('en-GB').format(packages)} ${packages.length > 1 ? 'are' : 'is'}`
    const specs = packages.map((name) => `${name}@${testedVersions[name]}`)
    super(`${subject} not installed. Run: npm install ${[...flags, ...specs].join(' ')}`, options)
    this.packages = packages
  }
}

/** @throws One error for all the packages that these searches miss, so that one install is enough. */
export function assertInstalled(searches: (() => unknown)[]): void {
  const missing = searches.flatMap((search) => {
    try {
      search()
      return []
    } catch (error) {
      if (error instanceof NotInstalledError) return error.packages
      throw error
    }
  })
  if (missing.length > 0) throw new NotInstalledError(missing)
}
