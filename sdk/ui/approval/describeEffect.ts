import { formatAmount } from '../../chain/index.ts'
import type { Effect } from '../../wallet/index.ts'
import type { IconName } from '../parts/Icon.tsx'
import { plural } from '../parts/text.ts'

export interface EffectText {
  icon: IconName
  title: string
  explanation?: string
  warning?: string
  /** Shown whole, in a typeface made for comparing characters. */
  facts: [label: string, value: string][]
}

export function describeEffect(effect: Effect, currency: string): EffectText {
  switch (effect.type) {
    case 'send':
      return { icon: 'out', title: `Send ${formatAmount(effect.value)} ${currency}`, facts: [['To', effect.to]] }
    case 'certifyFile':
      return {
        icon: 'file',
        title: 'Sign a file',
        explanation:
          'Records its fingerprint under your address, in public and for good. Only the fee leaves your account.',
        facts: [[`SHA-256 of ${plural(effect.size, 'byte')}`, effect.hash.slice(2)]],
      }
    case 'unknownCall':
      return {
        icon: 'question',
        title: effect.value ? `Send ${formatAmount(effect.value)} ${currency} and call a contract` : 'Call a contract',
        warning:
          'Sparekey cannot tell what this call does. It could move your tokens, so approve it only if you trust the site.',
        facts: [
          ['Contract', effect.to],
          ['Function', `${effect.selector}, ${plural(effect.bytes, 'byte')} of data`],
        ],
      }
  }
}
