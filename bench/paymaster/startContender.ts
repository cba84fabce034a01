import { fork } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { Agent, type IncomingMessage, request } from 'node:http'
import { json } from 'node:stream/consumers'
import type { Address } from '../../sdk/chain/index.ts'
import { entryPoints, toRpc } from '../../sdk/userop/index.ts'
import { freePort } from '../../test/freePorts.ts'
import { paidGas } from '../../test/paidOperations.ts'
import type { Contender } from './serve.ts'

export type RunningContender = {
  /** One signed quote, for an account that it has never seen. @throws If it is refused. */
  quote(): Promise<void>
  residentMb(): Promise<number>
  stop(): Promise<void>
}

export async function startContender(contender: Omit<Contender, 'port'>, apiKey = ''): Promise<RunningContender> {
  const port = await freePort()
  const child = fork(new URL('./serve.ts', import.meta.url), [JSON.stringify({ ...contender, port })], {
    execArgv: ['--import', 'tsx', '--expose-gc'],
  })
  const exited = once(child, 'exit')
  const ended = exited.then(() => Promise.reject(new Error('A paymaster ended early.')))
  const message = async (): Promise<unknown> => (await Promise.race([once(child, 'message'), ended]))[0]
  await message()
  const agent = new Agent({ keepAlive: true })
  const headers = { 'content-type': 'application/json', 'x-api-key': apiKey }

  return {
    async quote() {
      const sender: Address = `0x${randomBytes(20).toString('hex')}`
      const operation = toRpc({ ...paidGas, sender, nonce: 0n, callData: '0x', signature: '0x' }, '0.7')
      const params = [operation, entryPoints['0.7'], '0x7a69', {}]
      const sent = request({ host: '127.0.0.1', port, method: 'POST', agent, headers })
      sent.end(JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'pm_getPaymasterData', params }))
      const [response] = (await once(sent, 'response')) as [IncomingMessage]
      const answer = (await json(response)) as { result?: { paymasterData?: string } }
      if (!answer.result?.paymasterData) throw new Error(`A quote was refused: ${JSON.stringify(answer)}`)
    },
    async residentMb() {
      child.send('memory')
      return Math.round(Number(await message()) / 2 ** 20)
    },
    async stop() {
      agent.destroy()
      if (child.connected) child.disconnect()
      await exited
    },
  }
}
