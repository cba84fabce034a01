import { BarController, BarElement, CategoryScale, Chart, LinearScale, Tooltip } from 'chart.js'
import type { VNode } from 'preact'
import { useEffect, useRef } from 'preact/hooks'

Chart.register(BarController, BarElement, CategoryScale, LinearScale, Tooltip)

export interface Series {
  label: string
  /** The name of a colour in the style sheet. */
  tone: string
  values: number[]
}

interface BarChartProps {
  /** Read out in place of the picture. */
  summary: string
  labels: string[]
  series: Series[]
  isWhole?: boolean
}

const dark = matchMedia('(prefers-color-scheme: dark)')
const number = new Intl.NumberFormat('en', { maximumSignificantDigits: 6 })

/** Stacked bars. */
export function BarChart({ summary, labels, series, isWhole }: BarChartProps): VNode {
  const canvas = useRef<HTMLCanvasElement>(null)
  useEffect(() => {
    const element = canvas.current as HTMLCanvasElement
    let chart: Chart<'bar', number[], string> | undefined
    // A canvas cannot read `light-dark()`, so the browser resolves it first.
    function colour(name: string): string {
      element.style.color = `var(--${name})`
      return getComputedStyle(element).color
    }
    function draw(): void {
      chart?.destroy()
      Chart.defaults.font.family = getComputedStyle(element).fontFamily
      const [color, line] = [colour('muted'), colour('line')]
      const datasets = series.map(({ label, tone, values }) => ({ label, data: values, backgroundColor: colour(tone) }))
      chart = new Chart(element, {
        type: 'bar',
        data: { labels, datasets },
        options: {
          animation: false,
          maintainAspectRatio: false,
          interaction: { mode: 'index', intersect: false },
          datasets: { bar: { borderRadius: 3, maxBarThickness: 28 } },
          plugins: {
            tooltip: {
              callbacks: { label: ({ dataset, raw }) => ` ${dataset.label}: ${number.format(raw as number)}` },
            },
          },
          scales: {
            x: {
              stacked: true,
              grid: { display: false },
              border: { color: line },
              ticks: { color, maxRotation: 0, maxTicksLimit: 6 },
            },
            y: {
              stacked: true,
              grid: { color: line, drawTicks: false },
              border: { display: false },
              ticks: {
                color,
                padding: 8,
                maxTicksLimit: 5,
                precision: isWhole ? 0 : undefined,
                callback: (value) => number.format(Number(value)),
              },
            },
          },
        },
      })
    }
    draw()
    dark.addEventListener('change', draw)
    return () => {
      dark.removeEventListener('change', draw)
      chart?.destroy()
    }
  }, [JSON.stringify([labels, series])])

  return (
    <>
      <div class="chart">
        <canvas ref={canvas} role="img" aria-label={summary} />
      </div>
      <ul class="legend">
        {series.map(({ label, tone }) => (
          <li key={label} class={tone}>
            {label}
          </li>
        ))}
      </ul>
    </>
  )
}
