import { createRequire } from 'node:module'
import { NotInstalledError } from './notInstalled.ts'

/**
 * The path of a Foundry program's native binary. The npm wrappers are bypassed because they lose the exit code.
 * @throws If the package for this platform is not installed.
 */
export function foundryBinary(program: 'anvil' | 'forge'): string {
  const architecture = process.arch === 'x64' ? 'amd64' : process.arch
  const file = process.platform === 'win32' ? `${program}.exe` : program
  try {
    return createRequire(import.meta.url).resolve(
      `@foundry-rs/${program}-${process.platform}-${architecture}/bin/${file}`,
    )
  } catch (cause) {
    throw new NotInstalledError([`@foundry-rs/${program}`], { cause })
  }
}
