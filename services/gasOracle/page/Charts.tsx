import type { VNode } from 'preact'
import type { ChartBlock } from '../answers.ts'
import { BlockChart } from './BlockChart.tsx'
import { formatNumber, inUnits } from './format.ts'

export function Charts({ blocks }: { blocks: ChartBlock[] }): VNode {
  const labels = blocks.map(({ number }) => formatNumber(number))
  const nanoeth = (field: 'price' | 'medianPrice' | 'baseFee') => blocks.map((block) => inUnits(block[field], 9))
  const lowest = nanoeth('price')
  const fees = blocks.map(splitFees)
  const total = fees.reduce((sum, { base, tips = 0n }) => sum + base + tips, 0n)
  const missing = fees.filter(({ tips }) => tips === undefined).length
  const lacking = missing > 0 ? ` Tips are missing for ${missing} of them, until the node gives their receipts.` : ''
  const times = blocks.map(({ timestamp }, index) => {
    const parent = blocks[index - 1]
    // A genesis block's timestamp is often 0, or years before the chain's launch.
    return parent && parent.number > 0 ? timestamp - parent.timestamp : null
  })

  return (
    <div class="charts">
      <BlockChart
        title="Gas prices"
        unit="nanoeth"
        summary={`The lowest price that got in was ${rangeOf(lowest)} nanoeth.`}
        type="line"
        labels={labels}
        series={[
          { label: 'Lowest price', tone: 'accent', values: lowest },
          { label: 'Median price', tone: 'amber', values: nanoeth('medianPrice') },
          { label: 'Base fee', tone: 'blue', values: nanoeth('baseFee') },
        ]}
      />
      <BlockChart
        title="Fees paid"
        unit="ETH"
        summary={`${formatNumber(Number(total) / 1e18)} ETH for gas in these blocks.${lacking}`}
        type="bar"
        labels={labels}
        series={[
          { label: 'Base fees', tone: 'blue', values: fees.map(({ base }) => inUnits(base, 18)) },
          { label: 'Tips', tone: 'amber', values: fees.map(({ tips }) => inUnits(tips, 18)) },
        ]}
      />
      <BlockChart
        title="Block times"
        unit="seconds"
        summary={rangeOf(times) ? `Blocks came ${rangeOf(times)} seconds apart.` : 'Waiting for more blocks.'}
        type="bar"
        labels={labels}
        series={[{ label: 'Since the block before', tone: 'accent', values: times }]}
      />
    </div>
  )
}

function splitFees({ baseFee = '0', gasUsed, fees }: ChartBlock): { base: bigint; tips?: bigint } {
  const base = BigInt(baseFee) * BigInt(gasUsed)
  if (fees === undefined) return { base }
  // System transactions use gas and pay for none.
  return BigInt(fees) < base ? { base: BigInt(fees), tips: 0n } : { base, tips: BigInt(fees) - base }
}

/** Empty if there are no values. */
function rangeOf(values: (number | null)[]): string {
  const known = values.filter((value) => value !== null)
  if (known.length === 0) return ''
  return [...new Set([Math.min(...known), Math.max(...known)].map(formatNumber))].join(' to ')
}
