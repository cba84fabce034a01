import type { VNode } from 'preact'
import type { PolicyRecord } from '../../../projects/records.ts'
import { Card, Copyable, Facts } from '../parts/Layout.tsx'

export function Snippet({ policy: { id, rules } }: { policy: PolicyRecord }): VNode {
  const url = `${location.origin}/`
  const inPage = `await provider.request({
  method: 'wallet_sendCalls',
  params: [{
    version: '2.0.0', chainId, from, calls, atomicRequired: true,
    capabilities: {
      paymasterService: { url: '${url}', context: { policyId: '${id}' } },
    },
  }],
})`
  const onServer = `import { http } from 'viem'
import { createBundlerClient, createPaymasterClient } from 'viem/account-abstraction'

const fetchOptions = { headers: { 'X-API-Key': process.env.PAYMASTER_API_KEY } }
const bundler = createBundlerClient({
  client, account, transport: http(bundlerUrl),
  paymaster: createPaymasterClient({ transport: http('${url}', { fetchOptions }) }),
  paymasterContext: { policyId: '${id}' },
})`
  return (
    <Card
      title="Use this policy"
      about={
        rules.public ? 'From a dapp, with no secret (EIP-5792).' : "From a server, with one of the project's keys."
      }
    >
      <Facts facts={{ 'Policy id': <Copyable text={id} what="the policy id" /> }} />
      <Copyable text={rules.public ? inPage : onServer} what="the code" isBlock />
    </Card>
  )
}
