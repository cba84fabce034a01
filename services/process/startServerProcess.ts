import { spawn } from 'node:child_process'
import { createInterface } from 'node:readline'
import { fileURLToPath } from 'node:url'
import { stripVTControlCharacters } from 'node:util'

export type ServerProcess = {
  url: string
  /** Resolves, with an error that names the server, if it ends without being asked to. */
  died: Promise<Error>
  stop(): Promise<void>
}

type Options = {
  /** How errors call it, such as "The node (anvil)". */
  name: string
  command: string
  args: string[]
  env?: NodeJS.ProcessEnv
}

const tetherPath = fileURLToPath(new URL('./tether.mjs', import.meta.url))

/** Starts a program that cannot outlive this process, and waits until it prints "Listening on HOST:PORT". */
export async function startServerProcess({ name, command, args, env }: Options): Promise<ServerProcess> {
  // Detached, so that Ctrl-C reaches only us, and the chain is saved before its node stops.
  const tether = spawn(process.execPath, [tetherPath, command, ...args], {
    detached: true,
    windowsHide: true,
    stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
    env,
  })
  const listening = signalOnce<string>()
  const died = signalOnce<Error>()
  const exited = signalOnce<void>()
  let complaint = ''
  let stopping = false

  if (tether.stdout && tether.stderr) {
    createInterface(tether.stdout).on('line', (line) => {
      const address = /^Listening on (\S+:\d+)$/.exec(line)?.[1]
      if (address) listening.resolve(`http://${address}`)
    })
    createInterface(tether.stderr).on('line', (line) => {
      const text = stripVTControlCharacters(line).trim()
      if (text && !/^(at |Node\.js v|Location:|\S+\.rs:\d+)/.test(text)) complaint = text
    })
  }
  tether.on('error', (cause) => died.resolve(new Error(`${name} could not be started: ${cause.message}.`, { cause })))
  tether.on('exit', (_code, signal) => {
    if (signal && tether.pid) killGroup(tether.pid)
    exited.resolve()
  })
  tether.on('close', (code, signal) => {
    const reason = complaint.replace(/\.$/, '') || (signal ? `ended by ${signal}` : `exit code ${code}`)
    if (!stopping) died.resolve(new Error(`${name} stopped unexpectedly (${reason}).`))
  })

  const outcome = await Promise.race([listening.promise, died.promise])
  if (outcome instanceof Error) throw outcome
  return {
    url: outcome,
    died: died.promise,
    stop() {
      stopping = true
      if (tether.connected) tether.disconnect()
      return exited.promise
    },
  }
}

/** A tether that was itself killed could not stop its program, which is the only other member of its group. */
function killGroup(leader: number): void {
  try {
    process.kill(-leader, 'SIGKILL')
  } catch {
    // The group is empty, or this is Windows, where the program ends with its tether.
  }
}

/** `Promise.withResolvers`, which Node 20 lacks. */
function signalOnce<T>(): { promise: Promise<T>; resolve(value: T): void } {
  let resolve: (value: T) => void = () => {}
  const promise = new Promise<T>((settle) => {
    resolve = settle
  })
  return { promise, resolve }
}
