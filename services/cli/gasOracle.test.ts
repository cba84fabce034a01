import { expect, onTestFinished, test } from 'vitest'
import { installCommand, refusal } from '../../test/command.ts'
import { startTestNode } from '../../test/devnetNode.ts'
import { freePort } from '../../test/freePorts.ts'
import { listeningAddresses } from '../../test/listeningAddresses.ts'
import { startNodeProxy } from '../../test/nodeProxy.ts'

const secret = 'a1b2c3d4e5f6'

test('it serves on loopback until stopped, and names what is wrong at start without the secret', async () => {
  const [command, anvil, port, closed] = await Promise.all([installCommand(), startTestNode(), freePort(), freePort()])
  onTestFinished(() => anvil.stop())
  const env = { ETHEREUM_URL: `${anvil.nodeUrl}/?key=${secret}`, SPAREKEY_GAS_ORACLE_PORT: `${port}` }
  const start = (...args: string[]) => command.start(['gas-oracle', ...args], env)
  const oracle = start()
  const url = `http://127.0.0.1:${port}`
  expect(await oracle.ready()).toContain(`${url}  (chain 31337)`)
  expect(await (await fetch(url)).json()).toMatchObject({ number_of_blocks: 1, percentile_50: '1 nanoeth' })
  expect(listeningAddresses(url).filter((address) => address !== '::1')).toEqual(['127.0.0.1'])

  const refusing = await startNodeProxy(anvil.nodeUrl, (_, response) =>
    response.end(JSON.stringify({ error: { code: -32000, message: `Unknown key ${secret}.` } })),
  )
  const absent = `http://127.0.0.1:${closed}`
  const refusals: [string[], string][] = [
    [[], `Port ${port} is in use; free it or pass another with --port.`],
    [['--node-url', `${absent}/${secret}`], `The node at ${absent} cannot be reached; check that it is running.`],
    [['--node-url', `${refusing}/${secret}`], `The node at ${refusing} refused: Unknown key ….`],
    [['--node-url', ''], 'No node was named; pass --node-url or set ETHEREUM_URL.'],
    [['--interval', 'soon'], '--interval must be from 0.01 to 60 seconds.'],
  ]
  for (const [args, sentence] of refusals) expect(await start(...args).ended).toEqual(refusal(sentence))
  expect((await start('--help').ended).stdout).toContain('Usage: sparekey gas-oracle')

  // Stopped while the node keeps silent, first about its chain and then about its blocks.
  for (const isHeld of [() => true, (params: unknown[]) => params[1] === true]) {
    let asked = (): void => {}
    const silent = await startNodeProxy(anvil.nodeUrl, ({ params }, response) => {
      if (!isHeld(params)) return
      Object.assign(response, { end: () => {} })
      asked()
    })
    const waiting = start('--node-url', silent, '--port', '0')
    await new Promise<void>((resolve) => {
      asked = resolve
    })
    process.kill(waiting.pid, 'SIGINT')
    expect(await waiting.ended).toEqual({ code: 0, stdout: '', stderr: '' })
  }

  process.kill(oracle.pid)
  expect(await oracle.ended).toMatchObject({ code: 0, stderr: '', stdout: expect.not.stringContaining(secret) })
})
