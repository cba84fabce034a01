import { useSignal } from '@preact/signals'
import type { VNode } from 'preact'
import type { Site } from '../../provider/index.ts'
import type { AccountRecord } from '../../wallet/index.ts'
import { IconButton } from './Button.tsx'
import { shortAddress } from './text.ts'

/** Colours from an address: a help in telling accounts apart, and no proof of one. */
export function Avatar({ address }: { address: string }): VNode {
  const hue = (at: number): number => Number.parseInt(address.slice(at, at + 3), 16) % 360
  const background = `linear-gradient(${hue(2)}deg, hsl(${hue(5)} 70% 62%), hsl(${hue(8)} 65% 42%))`
  return <span class="avatar" style={{ background }} />
}

export function AccountLabel({ account }: { account: Pick<AccountRecord, 'address' | 'name'> }): VNode {
  return (
    <span class="account-label">
      <Avatar address={account.address} />
      <span class="lines">
        <strong>{account.name}</strong>
        <small class="mono">{shortAddress(account.address)}</small>
      </span>
    </span>
  )
}

export function SiteLabel({ site }: { site: Site }): VNode {
  return (
    <span class="origin">
      <strong>{site.origin}</strong>
      {site.reportedBy && (
        <>
          , as reported by <strong>{site.reportedBy}</strong>
        </>
      )}
    </span>
  )
}

export function CopyButton({ text, label }: { text: string; label: string }): VNode {
  const copied = useSignal(false)
  async function copy(): Promise<void> {
    await navigator.clipboard.writeText(text)
    copied.value = true
    setTimeout(() => {
      copied.value = false
    }, 1500)
  }
  return <IconButton icon={copied.value ? 'check' : 'copy'} label={copied.value ? 'Copied' : label} onClick={copy} />
}

interface FactProps {
  label: string
  value: string
  copy?: boolean
  /** For a value that is meant to be copied, not read. */
  oneLine?: boolean
}

/** A labelled value, in a typeface made for comparing characters. */
export function Fact({ label, value, copy, oneLine }: FactProps): VNode {
  return (
    <p class="row fact">
      <span class="lines">
        <small>{label}</small>
        <span class={oneLine ? 'mono one-line' : 'mono'}>{value}</span>
      </span>
      {copy && <CopyButton text={value} label={`Copy: ${label}`} />}
    </p>
  )
}
