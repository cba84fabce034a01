import { join } from 'node:path'
import { HDNodeWallet, Wallet } from 'ethers'
import { expect, onTestFinished, test } from 'vitest'
import { entryPoints } from '../../sdk/userop/index.ts'
import { installCommand, refusal } from '../../test/command.ts'
import { startTestNode } from '../../test/devnet.ts'
import { listeningAddresses } from '../../test/listeningAddresses.ts'
import { temporaryFolder } from '../../test/temporaryFolder.ts'
import { deployDevnet } from '../devnet/deployDevnet.ts'

const phrase = 'test test test test test test test test test test test junk'

test('it deploys, names each fault at its start, serves on loopback and stops cleanly', async () => {
  const { start } = await installCommand()
  const { nodeUrl, signer: rich, stop } = await startTestNode({ chainId: 1689, hardfork: 'london' })
  onTestFinished(stop)
  const [owner, signer, stranger] = [Wallet.createRandom(), Wallet.createRandom(), Wallet.createRandom()]
  const known = HDNodeWallet.fromPhrase(phrase, undefined, "m/44'/60'/0'/0/19")
  const env = { ETHEREUM_URL: nodeUrl, DATABASE_URL: '', SPAREKEY_PAYMASTER_SIGNER_KEY: signer.privateKey }
  const serve = (address, more = {}, ...args) =>
    start(['paymaster', '--port', '0', '--address', address, ...args], { ...env, ...more })

  expect((await serve(stranger.address).ended).stderr).toContain('Chain 1689 has no EntryPoint')
  await deployDevnet(nodeUrl, 'london', 1689)
  await (await rich.sendTransaction({ to: owner.address, value: 10n ** 19n })).wait()
  const deployed = await start(['paymaster', 'deploy', '--deposit', '2', '--stake', '1', '--json'], {
    ...env,
    SPAREKEY_PAYMASTER_OWNER_KEY: owner.privateKey,
  }).ended
  const { paymaster, versions } = JSON.parse(deployed.stdout)
  expect(versions).toEqual(['0.6'])

  const isPublic = `${known.address}, is from the devnet's public phrase; on chain 1689 use a secret key.`
  const faults = [
    [
      stranger.address,
      {},
      `Chain 1689 has no contract at ${stranger.address}; run sparekey paymaster deploy, or check the node.`,
    ],
    [
      paymaster,
      { SPAREKEY_PAYMASTER_SIGNER_KEY: stranger.privateKey },
      `${stranger.address} is not a signer of the paymaster at ${paymaster}; check the signer key.`,
    ],
    [paymaster, { SPAREKEY_PAYMASTER_SIGNER_KEY: known.privateKey }, `The signer key, ${isPublic}`],
    [paymaster, { SPAREKEY_PAYMASTER_OWNER_KEY: known.privateKey }, `The owner key, ${isPublic}`],
  ]
  for (const [address, more, sentence] of faults) expect(await serve(address, more).ended).toEqual(refusal(sentence))

  const policy = join(temporaryFolder({ 'policy.json': '{ "freeGas": { "addresses": "all" } }' }), 'policy.json')
  const running = serve(paymaster, {}, '--open-policy', policy)
  const [url] = /http:\S+/.exec(await running.ready())
  expect(listeningAddresses(url).filter((address) => !['127.0.0.1', '::1'].includes(address))).toEqual([])
  const params = [{ sender: stranger.address, nonce: '0x0', callData: '0x' }, entryPoints['0.6'], 1689]
  const body = JSON.stringify({ id: 1, method: 'pm_getPaymasterStubData', params })
  const { result } = await (await fetch(url, { method: 'POST', body })).json()
  expect(result.paymasterAndData).toContain(paymaster.toLowerCase())
  process.kill(running.pid, 'SIGTERM')
  expect(await running.ended).toEqual({ code: 0, stdout: expect.stringMatching(/Stopped.\n$/), stderr: '' })
})
