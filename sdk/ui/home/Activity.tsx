import type { VNode } from 'preact'
import type { ActivityEntry } from '../../wallet/index.ts'
import { describeEffect } from '../approval/describeEffect.ts'
import { Icon } from '../parts/Icon.tsx'
import { SiteLabel } from '../parts/Identity.tsx'
import { Progress } from '../parts/Notice.tsx'
import { formatFee, visible } from '../parts/text.ts'
import { useKeys } from '../shell.ts'

const shownEntries = 5
const verdicts = { confirmed: 'Confirmed', failed: 'Failed', unconfirmed: 'Not confirmed' }

export function Activity({ entries, currency }: { entries: ActivityEntry[]; currency: string }): VNode {
  return (
    <section aria-label="Recent activity">
      <h2>Recent activity</h2>
      {entries.length === 0 ? (
        <p class="empty">Nothing yet. What you approve shows here.</p>
      ) : (
        <ul class="list">
          {entries.slice(0, shownEntries).map((entry) => (
            <Entry key={entry.id} entry={entry} currency={currency} />
          ))}
        </ul>
      )}
    </section>
  )
}

function Entry({
  entry: { effects, site, sentAt, outcome, plain },
  currency,
}: {
  entry: ActivityEntry
  currency: string
}): VNode {
  const book = useKeys()
  const texts = effects.map((effect) => describeEffect(effect, currency, book))
  const time = new Date(sentAt).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' })
  return (
    <li class="row top">
      <span class="badge">
        <Icon name={texts[0]?.icon ?? 'question'} />
      </span>
      <span class="lines">
        <span class="row spread">
          <strong>{[...new Set(texts.map(({ title }) => title))].join(', ')}</strong>
          {outcome.state === 'pending' ? (
            <Progress>Sending</Progress>
          ) : (
            <span class={`tag ${outcome.state}`}>{verdicts[outcome.state]}</span>
          )}
        </span>
        {site && (
          <small>
            <SiteLabel site={site} />
          </small>
        )}
        <small>
          {time}
          {plain ? ' · without a bundler' : 'fee' in outcome && ` · fee ${formatFee(outcome.fee, currency)}`}
        </small>
        {'reason' in outcome && <small class="trouble">{visible(outcome.reason)}</small>}
      </span>
    </li>
  )
}
