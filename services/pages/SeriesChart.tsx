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

/** `tone` names a colour in the style sheet. A null is a gap. */
export type Series = { label: string; tone: string; values: (number | null)[] }

interface SeriesChartProps {
  /** Bars are stacked. */
  type: 'line' | 'bar'
  /** Read out in place of the picture. */
  description: string
  labels: string[]
  series: Series[]
  format(value: number): string
  /** In a tooltip, what goes before a label and after a value. */
  noun?: string
  unit?: string
  /** Whether the scale has whole numbers only. */
  isWhole?: boolean
}

type Drawn = Chart<'line' | 'bar', (number | null)[], string>

const dark = matchMedia('(prefers-color-scheme: dark)')

/** A chart and its legend, in the page's colours. */
export function SeriesChart(props: SeriesChartProps): VNode {
  const { type, description, labels, series } = props
  const canvas = useRef<HTMLCanvasElement>(null)
  const chart = useRef<Drawn>(null)
  useEffect(() => () => chart.current?.destroy(), [])
  useEffect(() => {
    const element = canvas.current as HTMLCanvasElement

    // A canvas cannot read `light-dark()`, so the browser resolves it first.
    function colour(name: string): string {
      element.style.color = `var(--${name})`
      return getComputedStyle(element).color
    }

    // Updated in place, so that new figures do not close the tooltip.
    function draw(): void {
      Chart.defaults.font.family = getComputedStyle(element).fontFamily
      chart.current ??= new Chart<'line' | 'bar', (number | null)[], string>(element, { type, data: { datasets: [] } })
      const { data } = chart.current
      chart.current.options = optionsOf(props, colour('muted'), colour('line'))
      data.labels = labels
      data.datasets = series.map(({ label, tone, values }, index) => {
        const look = {
          backgroundColor: colour(tone),
          borderColor: colour(tone),
          pointRadius: labels.length < 30 ? 2 : 0,
        }
        return Object.assign(data.datasets[index] ?? {}, { label, data: [...values], ...look })
      })
      chart.current.update()
    }

    draw()
    dark.addEventListener('change', draw)
    return () => dark.removeEventListener('change', draw)
  }, [JSON.stringify([labels, series])])

  return (
    <>
      <div class="chart">
        <canvas ref={canvas} role="img" aria-label={description} />
      </div>
      <ul class="legend">
        {series.map(({ label, tone }) => (
          <li key={label} style={{ '--tone': `var(--${tone})` }}>
            {label}
          </li>
        ))}
      </ul>
    </>
  )
}

function optionsOf(props: SeriesChartProps, color: string, line: string): ChartOptions<'line' | 'bar'> {
  const { type, format, noun = '', unit = '', isWhole } = props
  const stacked = type === 'bar'
  return {
    animation: false,
    maintainAspectRatio: false,
    interaction: { mode: 'index', intersect: false },
    datasets: { bar: { borderRadius: 2, maxBarThickness: 28, categoryPercentage: 1 }, line: { borderWidth: 1.5 } },
    plugins: {
      tooltip: {
        backgroundColor: '#14201a',
        filter: ({ raw }) => raw !== null,
        callbacks: {
          title: ([item]) => `${noun} ${item?.label}`.trim(),
          label: ({ dataset, raw }) => ` ${dataset.label}: ${format(raw as number)} ${unit}`,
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
        ticks: {
          color,
          padding: 8,
          maxTicksLimit: 5,
          precision: isWhole ? 0 : undefined,
          callback: (value) => format(Number(value)),
        },
      },
    },
  }
}
