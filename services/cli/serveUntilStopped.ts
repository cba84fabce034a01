import { once } from 'node:events'
import { stopSignal } from './stopSignal.ts'

/** Runs a service that has the options --host and --port, until the process is asked to end. */
export async function serveUntilStopped<Service extends { stop(): Promise<void> }>(
  port: number | undefined,
  start: (signal: AbortSignal) => Promise<Service>,
  describe: (service: Service) => string,
): Promise<void> {
  const signal = stopSignal()
  const service = await start(signal).catch((cause: NodeJS.ErrnoException) => {
    if (cause.syscall !== 'listen' && cause.syscall !== 'getaddrinfo') throw cause
    const sentence =
      cause.code === 'EADDRINUSE'
        ? `Port ${port} is in use; free it or pass another with --port.`
        : `Port ${port} cannot be listened on (${cause.code}); check --host and --port.`
    throw new Error(sentence, { cause })
  })
  console.log(`${describe(service)}\n\nReady`)
  if (!signal.aborted) await once(signal, 'abort')
  await service.stop()
  console.log('Stopped.')
}
