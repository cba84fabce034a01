import { Wallet } from 'ethers'
import { expect, test } from 'vitest'
import { installCommand, refusal } from '../../test/command.ts'
import { startNodeProxy } from '../../test/nodeProxy.ts'

test('each command names a node that refuses it at the start, on one line and without the API key', async () => {
  const command = await installCommand()
  // It answers everything itself, so there is no node behind it.
  const origin = await startNodeProxy('', (_, response) =>
    response.end(JSON.stringify({ error: { code: -32000, message: 'Unknown\n\u001bkey a1b2c3d4e5f6.' } })),
  )
  const [owner, signer] = [Wallet.createRandom(), Wallet.createRandom()]
  const env = {
    ETHEREUM_URL: `${origin}/v3/a1b2c3d4e5f6`,
    SPAREKEY_DEPLOYER_KEY: owner.privateKey,
    SPAREKEY_AGGREGATOR_KEY: owner.privateKey,
    SPAREKEY_PAYMASTER_OWNER_KEY: owner.privateKey,
    SPAREKEY_PAYMASTER_SIGNER_KEY: signer.privateKey,
  }
  for (const args of [
    ['deploy'],
    ['aggregator'],
    ['paymaster', 'deploy'],
    ['paymaster', '--address', owner.address],
    ['watch', '--account', owner.address, '--webhook', origin],
  ]) {
    const expected = refusal(`The node at ${origin} refused: Unknown key ….`)
    expect(await command.start(args, env).ended, args.join(' ')).toEqual(expected)
  }
})
