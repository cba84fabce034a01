import { BarController, BarElement, CategoryScale, Chart, Legend, LinearScale, Tooltip } from 'chart.js'
import type { VNode } from 'preact'
import { useEffect, useRef } from 'preact/hooks'

Chart.register(BarController, BarElement, CategoryScale, LinearScale, Legend, Tooltip)

interface Props {
  /** For those who cannot see it. The figures belong in a table beside it. */
  description: string
  unit: string
  labels: string[]
  /** A colour is the name of a design token. */
  series: { name: string; colour: 'accent' | 'rule-strong' | 'danger'; values: number[] }[]
  isStacked?: boolean
}

export function ChartCanvas(props: Props): VNode {
  const canvas = useRef<HTMLCanvasElement>(null)
  useEffect(() => {
    const element = canvas.current as HTMLCanvasElement
    let chart = draw(element, props)
    // A canvas does not follow the style sheet by itself.
    const scheme = matchMedia('(prefers-color-scheme: dark)')
    scheme.onchange = () => {
      chart.destroy()
      chart = draw(element, props)
    }
    return () => {
      scheme.onchange = null
      chart.destroy()
    }
  }, [JSON.stringify(props)])
  return (
    <div class="clause-chart">
      <canvas ref={canvas} role="img" aria-label={props.description} />
    </div>
  )
}

function draw(
  canvas: HTMLCanvasElement,
  { unit, labels, series, isStacked: stacked }: Props,
): Chart<'bar', number[], string> {
  const style = getComputedStyle(canvas)
  const token = (name: string): string => style.getPropertyValue(`--${name}`)
  const color = token('ink-quiet')
  const datasets = series.map(({ name, colour, values }) => ({
    label: name,
    data: values,
    backgroundColor: token(colour),
    maxBarThickness: 48,
  }))
  return new Chart(canvas, {
    type: 'bar',
    data: { labels, datasets },
    options: {
      animation: false,
      maintainAspectRatio: false,
      color,
      scales: {
        x: { stacked, ticks: { color }, grid: { display: false } },
        y: { stacked, ticks: { color }, grid: { color: token('rule') }, title: { display: true, text: unit, color } },
      },
      plugins: { legend: { position: 'bottom', labels: { boxWidth: 12 } } },
    },
  })
}
