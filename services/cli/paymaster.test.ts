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

test('it deploys, names each fault at its start, serves on loopback, keeps its books through a kill and stops cleanly', async () => {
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

  const rules = { freeGas: { addresses: 'all', limits: [{ per: 'project', period: 'total', count: 1 }] } }
  const policy = join(temporaryFolder({ 'policy.json': JSON.stringify(rules) }), 'policy.json')
  async function quote(url, nonce) {
    const operation = { sender: stranger.address, nonce, callData: '0x', verificationGasLimit: 1, maxFeePerGas: 1 }
    const body = JSON.stringify({ id: 1, method: 'pm_getPaymasterData', params: [operation, entryPoints['0.6'], 1689] })
    return (await fetch(url, { method: 'POST', body })).json()
  }

  const killed = serve(paymaster, {}, '--open-policy', policy, '--host', '127.0.0.1')
  const [firstUrl] = /http:\S+/.exec(await killed.ready())
  expect(listeningAddresses(firstUrl)).toEqual(['127.0.0.1'])
  expect((await quote(firstUrl, '0x0')).result.paymasterAndData).toContain(paymaster.toLowerCase())
  process.kill(killed.pid, 'SIGKILL')
  await killed.ended

  const running = serve(paymaster, {})
  const [url] = /http:\S+/.exec(await running.ready())
  expect(listeningAddresses(url).filter((address) => !['127.0.0.1', '::1'].includes(address))).toEqual([])
  expect((await quote(url, '0x1')).error.message).toBe('This project has no free operations left.')
  process.kill(running.pid, 'SIGTERM')
  expect(await running.ended).toEqual({
    code: 0,
    stdout: expect.stringMatching(/Stopped.\n$/),
    stderr: expect.stringMatching(/^[^\n]*A policy is open to anyone[^\n]*\n$/),
  })
})
