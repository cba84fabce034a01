import type { ComponentChildren, VNode } from 'preact'
import { useEffect, useRef, useState } from 'preact/hooks'
import { IconButton } from '../../../../../sdk/ui/parts/Button.tsx'
import { Alert, Progress } from '../../../../../sdk/ui/parts/Notice.tsx'
import type { Reading } from '../useRead.ts'

interface TitledProps {
  title: string
  about?: ComponentChildren
  actions?: ComponentChildren
  children?: ComponentChildren
}

export function Page({ title, about, actions, children }: TitledProps): VNode {
  const heading = useRef<HTMLHeadingElement>(null)
  useEffect(() => {
    document.title = `${title} · Sparekey paymaster`
    heading.current?.focus()
  }, [title])
  return (
    <>
      <header class="heading">
        <div>
          <h1 ref={heading} tabIndex={-1}>
            {title}
          </h1>
          {about && <p class="muted">{about}</p>}
        </div>
        {actions && <div class="actions">{actions}</div>}
      </header>
      {children}
    </>
  )
}

export function Card({ title, about, actions, children }: TitledProps): VNode {
  return (
    <section class="card" aria-label={title}>
      <header class="heading">
        <div>
          <h2>{title}</h2>
          {about && <p class="muted">{about}</p>}
        </div>
        {actions && <div class="actions">{actions}</div>}
      </header>
      {children}
    </section>
  )
}

export function Loaded<Value>({
  of,
  children,
}: {
  of: Reading<Value>
  children(value: Value): ComponentChildren
}): VNode {
  return (
    <>
      <Alert>{of.error}</Alert>
      {of.value === undefined ? !of.error && <Progress>Loading…</Progress> : children(of.value)}
    </>
  )
}

interface TableProps<Row> {
  rows: readonly Row[]
  keyOf(row: Row): string
  /** Each column's heading and cell. The one named Actions shows no heading. */
  columns: Record<string, (row: Row) => ComponentChildren>
  /** What to do when there are no rows. */
  empty: string
}

export function Table<Row>({ rows, keyOf, columns, empty }: TableProps<Row>): VNode {
  if (rows.length === 0) return <p class="empty">{empty}</p>
  return (
    <table>
      <thead>
        <tr>
          {Object.keys(columns).map((heading) => (
            <th key={heading}>{heading === 'Actions' ? <span class="unseen">{heading}</span> : heading}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr key={keyOf(row)}>
            {Object.entries(columns).map(([heading, cell]) => (
              <td key={heading} data-heading={heading}>
                <div>{cell(row)}</div>
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  )
}

/** One with no value is left out. */
export function Facts({
  facts,
  look = 'facts',
}: {
  facts: Record<string, ComponentChildren>
  look?: 'facts' | 'figures'
}): VNode {
  return (
    <dl class={look}>
      {Object.entries(facts)
        .filter(([, value]) => value)
        .map(([name, value]) => (
          <div key={name} class={look === 'facts' ? 'fact' : undefined}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  )
}

export function Tag({
  tone = 'plain',
  children,
}: {
  tone?: 'plain' | 'good' | 'warning' | 'bad'
  children: string
}): VNode {
  return <span class={`tag ${tone}`}>{children}</span>
}

/** `what` completes the button's name: Copy the key. */
export function Copyable({ text, what, isBlock }: { text: string; what: string; isBlock?: boolean }): VNode {
  const [isCopied, setCopied] = useState(false)
  async function copy(): Promise<void> {
    await navigator.clipboard.writeText(text)
    setCopied(true)
    setTimeout(() => setCopied(false), 1500)
  }
  return (
    <span class={isBlock ? 'copyable block' : 'copyable'}>
      <code class="mono">{text}</code>
      {/* A page on plain http has no clipboard, except on localhost. */}
      {isSecureContext && <IconButton icon={isCopied ? 'check' : 'copy'} label={`Copy ${what}`} onClick={copy} />}
    </span>
  )
}
