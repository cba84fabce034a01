import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { plural } from '../../../../../sdk/ui/parts/text.ts'
import type { ProjectRecord } from '../../../projects/records.ts'
import type { Answer } from '../api.ts'
import { Input } from '../parts/Fields.tsx'
import { Card, Loaded, Table } from '../parts/Layout.tsx'
import { useService } from '../service.ts'
import { useRead } from '../useRead.ts'

type Budget = Answer<'budgets'>[number]

const subjects = {
  project: 'Free gas',
  address: "This account's free gas",
  dailyCap: 'Daily cap',
  creditCap: 'Credit cap',
}
const unbounded = 'No policy bounds what the whole project spends. Give one a limit or a daily cap.'
const periods = { day: 'today', week: 'this week', month: 'this month', total: 'in all' }

export function Budgets({ project }: { project: ProjectRecord }): VNode {
  const { coins } = useService()
  const [typed, setTyped] = useState('')
  const sender = /^0x[\da-f]{40}$/i.test(typed.trim()) ? typed.trim() : undefined
  const budgets = useRead('budgets', { projectId: project.id, sender })
  const limitsAccounts = project.policies.some(({ rules }) =>
    rules.freeGas?.limits.some(({ per }) => per === 'address'),
  )
  const kinds = budgets.value?.map(({ of }) => of) ?? []
  const isUnboundedDespiteRows = kinds.length > 0 && !kinds.includes('project') && !kinds.includes('dailyCap')
  const amount = ({ unit }: Budget, value: bigint): string =>
    unit === 'wei' ? coins(value) : plural(value, 'operation')
  const left = ({ most, used }: Budget): bigint => (BigInt(most) > BigInt(used) ? BigInt(most) - BigInt(used) : 0n)

  return (
    <Card
      title="Budgets"
      about="Signed quotes count at their greatest cost until they land or expire. Days are in UTC."
    >
      <Loaded of={budgets}>
        {(rows: Budget[]) => (
          <Table
            rows={rows}
            keyOf={(budget: Budget) => `${rows.indexOf(budget)}`}
            empty={unbounded}
            columns={{
              Budget: ({ of, period }) => (of.endsWith('Cap') ? subjects[of] : `${subjects[of]} ${periods[period]}`),
              Policy: ({ policyId }) => project.policies.find(({ id }) => id === policyId)?.name,
              Used: ({ most, used }) => {
                const share = Number(most) > 0 ? Number(used) / Number(most) : 1
                return <progress aria-label="Used" class={share >= 0.9 ? 'spent' : undefined} max={1} value={share} />
              },
              Left: (budget) => (
                <span>
                  <strong>{amount(budget, left(budget))}</strong>{' '}
                  <span class="muted">of {amount(budget, BigInt(budget.most))}</span>
                </span>
              ),
            }}
          />
        )}
      </Loaded>
      {isUnboundedDespiteRows && <p class="muted">{unbounded}</p>}
      {limitsAccounts && (
        <Input label="Look up an account's limits" kind="address" placeholder="0x…" value={typed} onChange={setTyped} />
      )}
    </Card>
  )
}
