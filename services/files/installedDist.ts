import { fileURLToPath } from 'node:url'

/** The package's dist/, wherever it is installed: once built, this code is in dist/cli/. */
export const installedDist = fileURLToPath(new URL('..', import.meta.url))
