import { existsSync, readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { build, type Target } from './build.ts'
import { checkout, startCommand } from './test/command.ts'
import { temporaryFolder } from './test/temporaryFolder.ts'

test('every subpath export loads in Node and has its declarations', async () => {
  const manifest = readFileSync(join(checkout, 'package.json'), 'utf8')
  const cwd = temporaryFolder({ 'package.json': manifest })
  symlinkSync(join(checkout, 'node_modules'), join(cwd, 'node_modules'), 'junction')
  await build(['sdk', 'types'], join(cwd, 'dist'))

  const exported = Object.entries<{ types?: string }>(JSON.parse(manifest).exports).filter(([, { types }]) => types)
  expect(exported.filter(([, { types = '' }]) => !existsSync(join(cwd, types)))).toEqual([])
  expect(readFileSync(join(cwd, 'dist/sdk/third-party-notices.txt'), 'utf8')).toContain('@openzeppelin/merkle-tree')
  const imports = exported.map(([subpath]) => `import 'sparekey${subpath.slice(1)}'`).join('\n')
  const node = startCommand([process.execPath, '--input-type=module', '--eval', imports], { cwd })
  expect(await node.ended).toEqual({ code: 0, stdout: '', stderr: '' })
})

test('an unknown target is named', async () => {
  await expect(build(['hots' as Target])).rejects.toThrow('There is no target "hots"')
})
