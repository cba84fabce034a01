import type { Runtime } from 'webextension-polyfill'
import { toErrorPayload } from '../sdk/protocol/errors.ts'
import type { Commands, Engine } from '../sdk/wallet/index.ts'
import { decode, encode } from '../sdk/wallet/storage/bigintJson.ts'
import { answerCalls } from './answerCalls.ts'
import { isOwnPage } from './isOwnPage.ts'

/** Gives one of the extension's own pages the engine's state and commands. */
export function serveScreens(port: Runtime.Port, starting: Promise<Engine>): void {
  if (!isOwnPage(port.sender)) return

  answerCalls(
    port,
    async ({ signal, notify }) => {
      const { state, commands } = await starting
      signal.throwIfAborted()
      signal.addEventListener(
        'abort',
        state.subscribe((current) => notify('state', encode(current))),
      )
      return async ({ method, params }) => {
        if (!Object.hasOwn(commands, method)) return
        const command = commands[method as keyof Commands] as (...args: unknown[]) => Promise<unknown>
        return encode(await command(...decode<unknown[]>(params)))
      }
    },
    (error) => ({ code: toErrorPayload(error).code, message: (error as Error).message }),
  )
}
