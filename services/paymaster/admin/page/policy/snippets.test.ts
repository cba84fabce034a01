// The code that the page offers is run as it is written.
import * as viem from 'viem'
import * as abstraction from 'viem/account-abstraction'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { entryPoints } from '../../../../../sdk/userop/index.ts'
import { startTestDevnet } from '../../../../../test/devnet.ts'
import { paidGas } from '../../../../../test/paidOperations.ts'
import { payingEngine } from '../../../../../test/payingEngine.ts'
import { startTestPaymaster } from '../../../../../test/paymaster.ts'
import { pageSnippet, serverSnippet } from './snippets.ts'

const freeGas = { addresses: 'all' }
let devnet
let service

beforeAll(async () => {
  devnet = await startTestDevnet()
  service = await startTestPaymaster(devnet, { policy: null })
})
afterAll(async () => {
  await service?.stop()
  await devnet?.stop()
})

const run = (code, names) =>
  new Function(...Object.keys(names), `return (async () => { ${code} })()`)(...Object.values(names))

test("a dapp's code has an empty account's calls sponsored under the policy", async () => {
  const { policyId } = await service.addProject({ public: true, freeGas })
  const wallet = await payingEngine(devnet.network)
  const page = wallet.dapp({ origin: 'http://localhost:3000' })
  await Promise.all([page.request('eth_requestAccounts'), wallet.approve({ account: wallet.account })])
  const asking = run(pageSnippet({ url: `${service.url}/`, policyId, chainId: service.chainId }), {
    provider: { request: ({ method, params }) => page.request(method, params) },
    from: wallet.account,
    calls: [{ to: service.signerKey.address }],
  })
  await wallet.priced()
  await Promise.all([asking, wallet.approve()])
  await expect
    .poll(() => service.ledger.operations(), { timeout: 30_000 })
    .toMatchObject([{ policyId, way: 'sponsored', success: true }])
})

test("a server's code sends its key, and names a policy that is not the default", async () => {
  const { projectId, apiKey } = await service.addProject({})
  const { id: policyId } = await service.projects.createPolicy(projectId, { name: 'Second', rules: { freeGas } })
  const code = serverSnippet({ url: `${service.url}/`, policyId }).replace(
    /^import (.*) from (.*)$/gm,
    'const $1 = modules[$2]',
  )
  const { paymaster, paymasterContext } = await run(`${code}; return bundler`, {
    modules: { viem, 'viem/account-abstraction': abstraction },
    process: { env: { PAYMASTER_API_KEY: apiKey } },
    client: viem.createPublicClient({ transport: viem.http(devnet.nodeUrl) }),
    account: undefined,
    bundlerUrl: devnet.bundlerUrl,
  })
  const operation = { ...paidGas, sender: service.signerKey.address, nonce: 0n, callData: '0x' }
  const domain = { chainId: service.chainId, entryPointAddress: entryPoints['0.7'] }
  const quote = await paymaster.getPaymasterData({ ...operation, ...domain, context: paymasterContext })
  expect(quote.paymaster).toBe(service.address)
})
