import { join } from 'node:path'
import { Wallet } from 'ethers'
import { expect, onTestFinished, test } from 'vitest'
import { factoryAddress } from '../../sdk/account/index.ts'
import { fileRegistryAddress } from '../../sdk/as2/index.ts'
import { blsGatewayAddress } from '../../sdk/keys/index.ts'
import { aggregationAddresses } from '../../sdk/userop/index.ts'
import { installCommand, refusal } from '../../test/command.ts'
import { startTestNode, type TestNode } from '../../test/devnet.ts'
import { freePort } from '../../test/freePorts.ts'
import { temporaryFolder } from '../../test/temporaryFolder.ts'

async function node(options?: Parameters<typeof startTestNode>[0]): Promise<TestNode> {
  const started = await startTestNode(options)
  onTestFinished(started.stop)
  return started
}

test('it deploys to a bare London chain without the heavy tools, and a second run sends nothing', async () => {
  const { start } = await installCommand({ without: ['@foundry-rs', '@pimlico'] })
  const { nodeUrl, signer } = await node({ chainId: 1689, hardfork: 'london', args: ['--no-create2'] })
  const first = await start(['deploy'], { ETHEREUM_URL: nodeUrl, SPAREKEY_DEPLOYER_KEY: signer.privateKey }).ended
  expect(first).toMatchObject({ code: 0, stderr: '' })
  for (const address of [
    factoryAddress,
    fileRegistryAddress,
    blsGatewayAddress,
    ...Object.values(aggregationAddresses),
  ]) {
    expect(first.stdout).toContain(address)
    expect(await signer.provider.getCode(address)).not.toBe('0x')
  }

  const height = await signer.provider.getBlockNumber()
  const keyFile = join(temporaryFolder({ key: `${signer.privateKey.slice(2)}\r\n` }), 'key')
  const second = await start(['deploy', '--node-url', nodeUrl, '--key-file', keyFile, '--json']).ended
  expect(JSON.parse(second.stdout)).toMatchObject({
    chainId: 1689,
    factory: factoryAddress,
    fileRegistry: fileRegistryAddress,
  })
  expect(await signer.provider.getBlockNumber()).toBe(height)
})

test('a node that is down is named, without the rest of its URL', async () => {
  const { start } = await installCommand()
  const origin = `http://127.0.0.1:${await freePort()}`
  const env = { ETHEREUM_URL: `${origin}/api-key`, SPAREKEY_DEPLOYER_KEY: Wallet.createRandom().privateKey }
  expect(await start(['deploy'], env).ended).toEqual(
    refusal(`The node at ${origin} cannot be reached; check that it is running.`),
  )
})

test.each([
  [0n, '0.0'],
  [10n ** 12n, '0.000001'],
])('a key that holds %i wei is named', async (value, shown) => {
  const { start } = await installCommand()
  const { nodeUrl, signer } = await node()
  const { address, privateKey } = Wallet.createRandom()
  await (await signer.sendTransaction({ to: address, value })).wait()
  expect(await start(['deploy'], { ETHEREUM_URL: nodeUrl, SPAREKEY_DEPLOYER_KEY: privateKey }).ended).toEqual(
    refusal(`The key ${address} holds ${shown} on chain 31337, too little for gas; send it funds and run this again.`),
  )
})

test('missing or malformed input is named and not repeated', async () => {
  const { start } = await installCommand()
  const url = ['--node-url', `http://127.0.0.1:${await freePort()}`]
  const cases: [string[], NodeJS.ProcessEnv, string][] = [
    [[], {}, 'No node was named; pass --node-url or set ETHEREUM_URL.'],
    [['--node-url', 'nowhere'], {}, "The node's URL must be a whole one that begins with http:// or https://."],
    [url, {}, 'No key was given; set SPAREKEY_DEPLOYER_KEY or pass --key-file.'],
    [url, { SPAREKEY_DEPLOYER_KEY: '0x12' }, 'SPAREKEY_DEPLOYER_KEY must hold a private key of 64 hex digits.'],
    [[...url, '--key-file', '0x12'], {}, 'The file named by --key-file cannot be read (ENOENT).'],
  ]
  for (const [args, env, sentence] of cases)
    expect(await start(['deploy', ...args], env).ended).toEqual(refusal(sentence))
})
