import type { VNode } from 'preact'
import type { Effect } from '../../wallet/index.ts'
import { Icon } from '../parts/Icon.tsx'
import { Fact } from '../parts/Identity.tsx'
import { Warning } from '../parts/Notice.tsx'
import { useKeys } from '../shell.ts'
import { describeEffect } from './describeEffect.ts'

export function EffectCards({ effects, currency }: { effects: Effect[]; currency: string }): VNode {
  const book = useKeys()
  const texts = effects.map((effect) => describeEffect(effect, currency, book))
  return (
    <>
      {texts.map(({ icon, title, explanation, warning, facts }, index) => (
        <section key={index} class="card effect">
          <h2 class="row">
            <span class="badge accent">
              <Icon name={icon} />
            </span>
            {title}
          </h2>
          {explanation && <p class="muted">{explanation}</p>}
          {warning && <Warning>{warning}</Warning>}
          {facts.map(([label, value]) => (
            <Fact key={label} label={label} value={value} />
          ))}
        </section>
      ))}
    </>
  )
}
