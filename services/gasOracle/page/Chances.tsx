import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { formatAmount, percentileOf, roundAmount, shareOfBlocks } from '../../../sdk/chain/index.ts'
import { parsePrice } from '../parsePrice.ts'
import { formatNumber } from './format.ts'

/** The price for some shares of blocks, and the share for a price that is typed. */
export function Chances({ prices }: { prices: bigint[] }): VNode {
  const [typed, setTyped] = useState('')
  const { sentence, isFault } = judge(prices, typed)
  return (
    <section class="card chances" aria-label="What would have got in">
      <dl class="figures">
        {[25, 50, 75, 95].map((percent) => (
          <div key={percent}>
            <dt>Into {percent}% of blocks</dt>
            <dd>
              {formatAmount(roundAmount(percentileOf(prices, percent), 4, 'up'), 9)} <small>nanoeth</small>
            </dd>
          </div>
        ))}
      </dl>
      <div class="field">
        <label for="price">Try a price, in nanoeth (gwei)</label>
        <input
          id="price"
          inputMode="decimal"
          autocomplete="off"
          aria-describedby="share"
          aria-invalid={isFault}
          onInput={(event) => setTyped(event.currentTarget.value)}
        />
        <p id="share" class={isFault ? 'trouble' : 'muted'} aria-live="polite">
          {sentence}
        </p>
      </div>
    </section>
  )
}

function judge(prices: bigint[], typed: string): { sentence: string; isFault?: boolean } {
  // A point alone is a number half typed.
  if (['', '.'].includes(typed.trim())) return { sentence: 'See how often it would have got in.' }
  try {
    return { sentence: `It would have got into ${formatNumber(shareOfBlocks(prices, parsePrice(typed)))}% of blocks.` }
  } catch (error) {
    return { sentence: (error as Error).message, isFault: true }
  }
}
