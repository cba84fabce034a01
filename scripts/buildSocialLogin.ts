import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { bundle, page } from '../build.ts'
import { ensureInstalled } from './install.mjs'

const source = fileURLToPath(new URL('../social-login', import.meta.url))

/** Not under the root's dist/, which is published: Web3Auth's licence is not ours. */
export const socialLoginFolder = join(source, 'dist')

/** Installs the sub-package if need be, bundles it, and resolves with the folder to serve. */
export async function buildSocialLogin(): Promise<string> {
  ensureInstalled(source)
  await bundle(socialLoginFolder, {
    ...page,
    entryPoints: [join(source, 'main.tsx')],
    inject: [join(source, 'nodeGlobals.js')],
    define: { global: 'globalThis' },
    // MetaMask's SDK, which Web3Auth brings and we hide, imports files that it does not ship.
    logOverride: { 'empty-glob': 'silent' },
  })
  cpSync(join(source, 'index.html'), join(socialLoginFolder, 'index.html'))
  cpSync(join(source, 'node_modules/@web3auth/modal/LICENSE'), join(socialLoginFolder, 'web3auth-license.txt'))
  return socialLoginFolder
}
