import type { VNode } from 'preact'
import type { ChartAnswer } from '../answers.ts'
import { Chances } from './Chances.tsx'
import { Charts } from './Charts.tsx'
import { formatNumber } from './format.ts'
import { useBlocks } from './useBlocks.ts'

const moment = new Intl.DateTimeFormat('en', { dateStyle: 'medium', timeStyle: 'medium' })

export function App(): VNode {
  const { answer, fault } = useBlocks()
  const trouble = fault ?? (answer?.stale ? 'The latest blocks cannot be read from the node.' : undefined)
  return (
    <main>
      <header>
        <img src="icon.svg" alt="" width="36" height="36" />
        <h1>Gas oracle</h1>
        {answer && <span class={trouble ? 'tag' : 'tag confirmed'}>{trouble ? 'Stale' : 'Live'}</span>}
        <p class="muted">{answer ? describe(answer) : 'Reading the blocks…'}</p>
      </header>
      <div role="status">
        {trouble && (
          <p class="notice warning">
            {trouble} {answer && 'These figures may be out of date. '}This page keeps trying.
          </p>
        )}
      </div>
      {answer && <Chances prices={answer.blocks.map(({ price }) => BigInt(price))} />}
      {answer && <Charts blocks={answer.blocks} />}
      <p class="muted">
        Programs get every percentile as JSON from this address. <a href="?price=1.5">See an answer</a>.
      </p>
    </main>
  )
}

function describe({ chainId, blocks }: ChartAnswer): string {
  const { number = 0, timestamp = 0 } = blocks.at(-1) ?? {}
  const which = blocks.length === 1 ? 'block' : `the last ${blocks.length} blocks, up to`
  const time = new Date(timestamp * 1000)
  // A development chain's clock can be set past any date.
  const when = Number.isNaN(time.getTime()) ? '' : ` (${moment.format(time)})`
  return `Chain ${chainId}: ${which} ${formatNumber(number)}${when}`
}
