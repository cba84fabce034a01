import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { formatFee, plural } from '../../../../../sdk/ui/parts/text.ts'
import { type Series, SeriesChart } from '../../../../pages/SeriesChart.tsx'
import { DAY_MS } from '../../../ledger/periods.ts'
import type { Answer } from '../api.ts'
import { Choice } from '../parts/Fields.tsx'
import { Card, Facts, Loaded, Page } from '../parts/Layout.tsx'
import { useService } from '../service.ts'
import { useRead } from '../useRead.ts'
import { Operations } from './Operations.tsx'
import { wayNames } from './ways.ts'

type Row = Answer<'usage'>['rows'][number]

const { format } = new Intl.NumberFormat('en', { maximumSignificantDigits: 6 })

export function Overview(): VNode {
  const [days, setDays] = useState('30')
  const [chosen, setChosen] = useState('')
  const projectId = chosen || undefined
  const projects = useRead('projects', {}).value
  const usage = useRead('usage', { days: Number(days), projectId })
  const names = Object.fromEntries(projects?.map(({ id, name }) => [id, name]) ?? [])
  return (
    <Page
      title="Overview"
      about="What has landed on the chain, by UTC day."
      actions={
        <div class="filters">
          <Choice<string>
            label="Project"
            value={chosen}
            onChange={setChosen}
            options={{ '': 'All projects', ...names }}
          />
          <Choice<string>
            label="Period"
            value={days}
            onChange={setDays}
            options={{ 7: 'Last 7 days', 30: 'Last 30 days', 90: 'Last 90 days' }}
          />
        </div>
      }
    >
      {projects?.length === 0 && (
        <p class="notice success">
          <span>
            To start, <a href="#/projects">make a project</a> and give it a policy.
          </span>
        </p>
      )}
      <Loaded of={usage}>{(value) => <Usage {...value} dayCount={Number(days)} />}</Loaded>
      <Operations projectId={projectId} projectNames={names} />
    </Page>
  )
}

function Usage({ since, rows, dayCount }: Answer<'usage'> & { dayCount: number }): VNode {
  const { currency } = useService()
  const coins = (wei: bigint): string => formatFee(wei, currency)
  const dates = Array.from({ length: dayCount }, (_, index) => new Date(Date.parse(since) + index * DAY_MS))
  const labels = dates.map((date) => date.toLocaleDateString('en', { month: 'short', day: 'numeric', timeZone: 'UTC' }))
  const count = (some: Row[]): number => some.reduce((sum, row) => sum + row.count, 0)
  const wei = (some: Row[]): bigint => some.reduce((sum, row) => sum + BigInt(row.wei), 0n)
  const paidBy = (...ways: string[]): Row[] => rows.filter(({ way = 'unquoted' }) => ways.includes(way))
  const seriesOf = (measure: (some: Row[]) => number): Series[] =>
    Object.entries(wayNames)
      .filter(([way]) => way !== 'unquoted' || paidBy(way).length > 0)
      .map(([way, label]) => {
        const some = paidBy(way)
        const values = dates.map((date) => measure(some.filter(({ day }) => Date.parse(day) === date.getTime())))
        return { label, tone: way, values }
      })

  return (
    <>
      <div class="card">
        <Facts
          look="figures"
          facts={{
            Operations: count(rows).toLocaleString('en'),
            'Gas paid': coins(wei(rows)),
            'Given free': coins(wei(paidBy('sponsored'))),
            'Billed in tokens': coins(wei(paidBy('prepaid', 'postpaid'))),
          }}
        />
      </div>
      <div class="tiles wide">
        <Card title="Operations a day">
          <SeriesChart
            type="bar"
            format={format}
            description={`${plural(count(rows), 'operation')} in ${dayCount} days`}
            labels={labels}
            series={seriesOf(count)}
            isWhole
          />
        </Card>
        <Card title={`Gas a day, in ${currency}`}>
          <SeriesChart
            type="bar"
            format={format}
            description={`${coins(wei(rows))} in ${dayCount} days`}
            labels={labels}
            series={seriesOf((some) => Number(wei(some)) / 1e18)}
          />
        </Card>
      </div>
    </>
  )
}
