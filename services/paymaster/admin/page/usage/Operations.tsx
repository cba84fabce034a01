import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { formatAmount } from '../../../../../sdk/chain/primitives.ts'
import { Button } from '../../../../../sdk/ui/parts/Button.tsx'
import { formatBalance, formatFee, shortAddress, visible } from '../../../../../sdk/ui/parts/text.ts'
import type { Answer } from '../api.ts'
import { Dialog, Opener } from '../parts/Dialog.tsx'
import { Form } from '../parts/Form.tsx'
import { Card, Copyable, Facts, Loaded, Table, Tag } from '../parts/Layout.tsx'
import { Moment } from '../parts/Moment.tsx'
import { useService } from '../service.ts'
import { useRead } from '../useRead.ts'
import { wayNames } from './ways.ts'

type Operation = Answer<'operations'>[number]

const [few, many] = [15, 200]

export function Operations({
  projectId,
  projectNames,
}: {
  projectId?: string
  projectNames: Record<string, string>
}): VNode {
  const { currency } = useService()
  const [limit, setLimit] = useState(few)
  const operations = useRead('operations', { projectId, limit })
  const tokens = useRead('tokens', {}).value

  function payment({ way, token, charge }: Operation): string {
    const known = tokens?.find(({ address }) => address === token)
    if (!known || charge === '0') return wayNames[way ?? 'unquoted']
    return `${formatBalance(BigInt(charge), known.decimals)} ${visible(known.symbol)}`
  }

  const details = (operation: Operation, close: () => void): VNode => (
    <Dialog title="Operation" onClose={close}>
      <Form action="Done" onSubmit={close}>
        <Facts
          facts={{
            Account: <Copyable text={operation.sender} what="the account" />,
            Operation: <Copyable text={operation.hash} what="the operation's hash" />,
            Transaction: <Copyable text={operation.transactionHash} what="the transaction's hash" />,
            EntryPoint: `v${operation.version}`,
            Payment: wayNames[operation.way ?? 'unquoted'],
            Gas: `${formatAmount(BigInt(operation.wei))} ${currency}`,
          }}
        />
      </Form>
    </Dialog>
  )

  return (
    <Card title="Recent operations">
      <Loaded of={operations}>
        {(rows) => (
          <>
            <Table
              rows={rows}
              keyOf={({ hash }) => hash}
              empty="Operations appear here once they land. A policy's page shows how to send one."
              columns={{
                Account: (operation) => (
                  <Opener
                    label={shortAddress(operation.sender)}
                    look="link"
                    dialog={(close) => details(operation, close)}
                  />
                ),
                Status: status,
                Project: (operation) =>
                  operation.projectId ? (projectNames[operation.projectId] ?? 'Deleted') : 'None',
                Gas: ({ wei }) => formatFee(BigInt(wei), currency),
                Payment: payment,
                Time: ({ at }) => <Moment at={at} />,
              }}
            />
            {limit === few && rows.length === few && (
              <Button look="link" onClick={() => setLimit(many)}>
                Show the last {many}
              </Button>
            )}
          </>
        )}
      </Loaded>
    </Card>
  )
}

function status({ debt, success }: Operation): VNode {
  if (debt) return debt === 'owed' ? <Tag tone="bad">Unpaid</Tag> : <Tag>Forgiven</Tag>
  return success ? <Tag tone="good">Succeeded</Tag> : <Tag tone="warning">Reverted</Tag>
}
