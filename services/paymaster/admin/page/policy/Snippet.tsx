import type { VNode } from 'preact'
import type { PolicyRecord } from '../../../projects/records.ts'
import { Card, Copyable, Facts } from '../parts/Layout.tsx'
import { useService } from '../service.ts'
import { pageSnippet, serverSnippet } from './snippets.ts'

export function Snippet({ policy: { id, rules } }: { policy: PolicyRecord }): VNode {
  const { chainId } = useService()
  const code = (rules.public ? pageSnippet : serverSnippet)({ url: `${location.origin}/`, policyId: id, chainId })
  return (
    <Card
      title="Use this policy"
      about={
        rules.public ? 'From a dapp, with no secret (EIP-5792).' : "From a server, with one of the project's keys."
      }
    >
      <Facts facts={{ 'Policy id': <Copyable text={id} what="the policy id" /> }} />
      <Copyable text={code} what="the code" isBlock />
    </Card>
  )
}
