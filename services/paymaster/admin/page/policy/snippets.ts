type Target = { url: string; policyId: string }

export function pageSnippet({ url, policyId, chainId }: Target & { chainId: number }): string {
  return `await provider.request({
  method: 'wallet_sendCalls',
  params: [{
    version: '2.0.0', chainId: '0x${chainId.toString(16)}', from, calls, atomicRequired: true,
    capabilities: {
      paymasterService: { url: '${url}', context: { policyId: '${policyId}' } },
    },
  }],
})`
}

export function serverSnippet({ url, policyId }: Target): string {
  return `import { http } from 'viem'
import { createBundlerClient, createPaymasterClient } from 'viem/account-abstraction'

const fetchOptions = { headers: { 'X-API-Key': process.env.PAYMASTER_API_KEY } }
const bundler = createBundlerClient({
  client, account, transport: http(bundlerUrl),
  paymaster: createPaymasterClient({ transport: http('${url}', { fetchOptions }) }),
  paymasterContext: { policyId: '${policyId}' },
})`
}
