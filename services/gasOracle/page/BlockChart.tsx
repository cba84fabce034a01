import type { VNode } from 'preact'
import { type Series, SeriesChart } from '../../pages/SeriesChart.tsx'
import { formatNumber } from './format.ts'

interface BlockChartProps {
  title: string
  unit: string
  /** What the picture shows, in words. */
  summary: string
  type: 'line' | 'bar'
  labels: string[]
  series: Series[]
}

/** A card with a value for each block. */
export function BlockChart({ title, summary, ...chart }: BlockChartProps): VNode {
  return (
    <section class={`card ${chart.type}`} aria-label={title}>
      <div>
        <h2>
          {title} <small>{chart.unit}</small>
        </h2>
        <p class="muted">{summary}</p>
      </div>
      <SeriesChart
        {...chart}
        description={`A chart of ${title.toLowerCase()}, by block`}
        noun="Block"
        format={formatNumber}
      />
    </section>
  )
}
