// npm's `prepare`, the only script that builds for `npm pack` and for an install from git alike.
// npm also runs it after installing the checkout's own dependencies, where a build would only cost time.
// It sets npm_package_resolved only when this package is the one being fetched.
const { npm_command: command = '', npm_package_resolved: fetchedFrom } = process.env

if (fetchedFrom || !['ci', 'install'].includes(command)) {
  process.argv.splice(2, Number.POSITIVE_INFINITY, 'build.ts')
  await import('./run.mjs')
}
