// Runs a program for as long as the IPC channel to its owner is open. The channel closes however the owner
// ends, SIGKILL included, so the program is never left behind.
import { spawn } from 'node:child_process'

const GRACE_MS = 3000

const [command = '', ...args] = process.argv.slice(2)
const program = spawn(command, args, { stdio: ['ignore', 'inherit', 'inherit'], windowsHide: true })

function stop() {
  program.kill()
  setTimeout(() => program.kill('SIGKILL'), GRACE_MS)
}

program.on('error', (error) => {
  console.error(error.message)
  process.exit(1)
})
program.on('exit', (code, signal) => {
  if (signal) console.error(`ended by ${signal}`)
  process.exit(code ?? 1)
})
for (const event of ['disconnect', 'SIGINT', 'SIGTERM', 'SIGHUP']) process.on(event, stop)
// The owner may have gone while this file was loading.
if (!process.connected) stop()
