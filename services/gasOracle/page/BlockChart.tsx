import {
  BarController,
  BarElement,
  CategoryScale,
  Chart,
  type ChartOptions,
  LinearScale,
  LineController,
  LineElement,
  PointElement,
  Tooltip,
} from 'chart.js'
import type { VNode } from 'preact'
import { useEffect, useRef } from 'preact/hooks'
import { formatNumber } from './format.ts'

Chart.register(
  BarController,
  BarElement,
  CategoryScale,
  LinearScale,
  LineController,
  LineElement,
  PointElement,
  Tooltip,
)

/** `tone` names a colour in the style sheet. */
type Series = { label: string; tone: string; values: (number | null)[] }

interface BlockChartProps {
  title: string
  unit: string
  /** What the picture shows, in words. */
  summary: string
  /** Bars are stacked. */
  type: 'line' | 'bar'
  labels: string[]
  series: Series[]
}

const dark = matchMedia('(prefers-color-scheme: dark)')

/** A card with a value for each block. */
export function BlockChart({ title, unit, summary, type, labels, series }: BlockChartProps): VNode {
  const canvas = useRef<HTMLCanvasElement>(null)
  const chart = useRef<Chart>(null)
  useEffect(() => () => chart.current?.destroy(), [])
  useEffect(() => {
    const element = canvas.current as HTMLCanvasElement
    // A canvas cannot read `light-dark()`, so the browser resolves it first.
    function colour(name: string): string {
      element.style.color = `var(--${name})`
      return getComputedStyle(element).color
    }
    // Updated in place, so that a new block does not close the tooltip.
    function draw(): void {
      Chart.defaults.font.family = getComputedStyle(element).fontFamily
      chart.current ??= new Chart(element, { type, data: { datasets: [] } })
      chart.current.options = optionsOf({ type, unit }, colour('muted'), colour('line'))
      chart.current.data.labels = labels
      const { datasets } = chart.current.data
      for (const [index, { label, tone, values }] of series.entries()) {
        const look = {
          backgroundColor: colour(tone),
          borderColor: colour(tone),
          pointRadius: labels.length < 30 ? 2 : 0,
        }
        datasets[index] = Object.assign(datasets[index] ?? {}, { label, data: [...values], ...look })
      }
      chart.current.update()
    }
    draw()
    dark.addEventListener('change', draw)
    return () => dark.removeEventListener('change', draw)
  }, [JSON.stringify([labels, series])])

  return (
    <section class={`card ${type}`} aria-label={title}>
      <div>
        <h2>
          {title} <small>{unit}</small>
        </h2>
        <p class="muted">{summary}</p>
      </div>
      <div class="chart">
        <canvas ref={canvas} role="img" aria-label={`A chart of ${title.toLowerCase()}, by block`} />
      </div>
      <ul class="legend">
        {series.map(({ label, tone }) => (
          <li key={label} class={tone}>
            {label}
          </li>
        ))}
      </ul>
    </section>
  )
}

function optionsOf({ type, unit }: Pick<BlockChartProps, 'type' | 'unit'>, color: string, line: string): ChartOptions {
  const stacked = type === 'bar'
  return {
    animation: false,
    maintainAspectRatio: false,
    interaction: { mode: 'index', intersect: false },
    datasets: { bar: { maxBarThickness: 28, categoryPercentage: 1 }, line: { borderWidth: 1.5 } },
    plugins: {
      tooltip: {
        backgroundColor: '#14201a',
        filter: ({ raw }) => raw !== null,
        callbacks: {
          title: ([item]) => `Block ${item?.label}`,
          label: ({ dataset, raw }) => ` ${dataset.label}: ${formatNumber(raw as number)} ${unit}`,
        },
      },
    },
    scales: {
      x: {
        stacked,
        grid: { display: false },
        border: { color: line },
        ticks: { color, maxRotation: 0, maxTicksLimit: 6, autoSkipPadding: 24 },
      },
      y: {
        stacked,
        beginAtZero: true,
        grid: { color: line, drawTicks: false },
        border: { display: false },
        ticks: { color, padding: 8, maxTicksLimit: 5, callback: (value) => formatNumber(Number(value)) },
      },
    },
  }
}
