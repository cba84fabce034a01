import { once } from 'node:events'
import { stopSignal } from './stopSignal.ts'

/** Runs a service that has the options --host and --port, until the process is asked to end. */
export async function serveUntilStopped<Service extends { stop(): Promise<void> }>(
  port: number | undefined,
  start: () => Promise<Service>,
  describe: (service: Service) => string,
): Promise<void> {
  const signal = stopSignal()
  // A start can take minutes on a slow node. Nothing is lost by leaving it, as every service survives a kill.
  const leave = (): never => process.exit()
  signal.addEventListener('abort', leave)
  const service = await start().catch((cause: NodeJS.ErrnoException) => {
    if (cause.syscall !== 'listen' && cause.syscall !== 'getaddrinfo') throw cause
    const sentence =
      cause.code === 'EADDRINUSE'
        ? `Port ${port} is in use; free it or pass another with --port.`
        : `Port ${port} cannot be listened on (${cause.code}); check --host and --port.`
    throw new Error(sentence, { cause })
  })
  signal.removeEventListener('abort', leave)
  console.log(`${describe(service)}\n\nReady`)
  await once(signal, 'abort')
  await service.stop()
  console.log('Stopped.')
}
