import type { VNode } from 'preact'
import { change } from '../api.ts'
import { Confirm } from '../parts/Dialog.tsx'
import { Loaded, Page, Table } from '../parts/Layout.tsx'
import { Moment } from '../parts/Moment.tsx'
import { useService } from '../service.ts'
import { useRead } from '../useRead.ts'

export function Debts(): VNode {
  const { coins } = useService()
  return (
    <Page title="Debts" about="These accounts were to pay in a token afterwards, and did not. They get no more credit.">
      <div class="card">
        <Loaded of={useRead('debts', {})}>
          {(rows) => (
            <Table
              rows={rows}
              keyOf={({ sender }) => sender}
              empty="No account owes anything. To give no credit at all, make a policy prepay only."
              columns={{
                Account: ({ sender }) => <span class="mono">{sender}</span>,
                'Gas unpaid': ({ wei }) => <strong>{coins(wei)}</strong>,
                Operations: ({ count }) => count,
                Last: ({ lastAt }) => <Moment at={lastAt} />,
                Actions: ({ sender, wei }) => (
                  <Confirm
                    label="Forgive"
                    look="link"
                    title={`Forgive ${coins(wei)}?`}
                    work={() => change('forgive', { sender })}
                  >
                    <span class="mono">{sender}</span> may then pay afterwards again.
                  </Confirm>
                ),
              }}
            />
          )}
        </Loaded>
      </div>
    </Page>
  )
}
