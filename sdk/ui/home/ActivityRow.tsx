import { useSignal } from '@preact/signals'
import type { ComponentChildren, VNode } from 'preact'
import { useEffect } from 'preact/hooks'
import type { ActivityLine } from '../../wallet/index.ts'
import { describeEffect, summarise } from '../approval/describeEffect.ts'
import { tokensIn, useAssets } from '../approval/useAssets.ts'
import { TaskButton } from '../parts/Button.tsx'
import { Progress } from '../parts/Notice.tsx'
import { formatFee, formatTokenFee } from '../parts/text.ts'
import { sharingStory } from '../paying/sharingText.ts'
import { useCommands, useKeys } from '../shell.ts'
import { ActivityCard, Verdict } from './ActivityCard.tsx'

/** Most operations land before this, and buttons that come and go would only distract. */
const slowAfterMs = 3000

interface ActivityRowProps {
  entry: ActivityLine
  currency: string
  /** Of its block, in milliseconds since 1970. */
  time?: number
  children?: ComponentChildren
}

export function ActivityRow({ entry, currency, time, children }: ActivityRowProps): VNode {
  const { effects, site, sentAt, outcome, plain, cancelling } = entry
  const book = useKeys()
  const assetAt = useAssets(entry.chainId, tokensIn(effects))
  const texts = effects.map((effect) => describeEffect(effect, currency, book, assetAt))
  const reason = 'reason' in outcome && outcome.state !== 'cancelled' && outcome.reason
  const story = sharingStory(entry)
  return (
    <ActivityCard
      icon={texts[0]?.icon ?? 'question'}
      title={summarise(texts)}
      status={
        outcome.state === 'pending' ? (
          <Progress>{cancelling ? 'Cancelling' : 'Sending'}</Progress>
        ) : (
          <Verdict state={outcome.state} />
        )
      }
      site={site}
      time={time ?? sentAt}
      note={plain ? 'without a bundler' : feeNote(entry, currency)}
      reason={reason}
    >
      {story && <small>{story}</small>}
      {(outcome.state === 'pending' || outcome.state === 'refused') && <Remedies entry={entry} />}
      {children}
    </ActivityCard>
  )
}

function feeNote({ outcome, payment }: ActivityLine, currency: string): string | false {
  if (!('fee' in outcome)) return false
  if (!payment) return `fee ${formatFee(outcome.fee, currency)}`
  if (payment.way === 'sponsored') return 'fee sponsored'
  const { most, charged } = payment
  return `fee ${charged === undefined ? `up to ${formatTokenFee(most)}` : formatTokenFee({ ...most, amount: charged })}`
}

function Remedies({ entry: { id, sentAt, outcome, effects, cancelling } }: { entry: ActivityLine }): VNode | null {
  const { speedUp, cancelOperation } = useCommands()
  const isSlow = useSignal(Date.now() - sentAt >= slowAfterMs)
  useEffect(() => {
    const timer = setTimeout(() => {
      isSlow.value = true
    }, slowAfterMs)
    return () => clearTimeout(timer)
  }, [])

  if (!isSlow.value) return null
  // A recoverer can sign nothing but its own steps.
  const canCancel = !cancelling && effects[0]?.type !== 'recoveryStep'
  return (
    <span class="row wrap remedies">
      <TaskButton look="link" work={() => speedUp(id)}>
        {outcome.state === 'pending' ? 'Speed up' : 'Send again'}
      </TaskButton>
      {canCancel && (
        <TaskButton look="link" work={() => cancelOperation(id)}>
          Cancel it
        </TaskButton>
      )}
    </span>
  )
}
